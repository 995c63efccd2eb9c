<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE LexicalResource SYSTEM "WN-LMF-1.0.dtd">
<LexicalResource xmlns:dc="http://purl.org/dc/elements/1.1/">
  <Lexicon id="sample" language="et" license="CC0">
    <LexicalEntry id="w1">
      <Lemma partOfSpeech="r" writtenForm="õrnalt"/>
      <Sense id="s1" synset="x1">
        <SenseRelation relType="derivation" target="s2"/>
        <SenseRelation relType="derivation" target="s1"/>
        <SenseRelation relType="derivation" target="nowhere"/>
      </Sense>
    </LexicalEntry>
    <LexicalEntry id="w2">
      <Lemma partOfSpeech="s" writtenForm="õrn"/>
      <Sense id="s2" synset="x2">
        <SenseRelation relType="derivation" target="s1"/>
        <SenseRelation relType="antonym" target="s3"/>
      </Sense>
    </LexicalEntry>
    <LexicalEntry id="w3">
      <Lemma partOfSpeech="a" writtenForm="kare"/>
      <Sense id="s3" synset="x3"/>
    </LexicalEntry>
  </Lexicon>
</LexicalResource>
