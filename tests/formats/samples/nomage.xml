<LexicalResource><Lexicon>
<!-- <LexicalEntry><Lemma><feat att="writtenForm" val="no"/></Lemma></LexicalEntry> -->
<LexicalEntry><Lemma><feat att="POS" val="noun"/><feat att="writtenForm" val="réglage"/>
  <feat att="affix" val="age"/></Lemma>
  <Sense id="réglage1"><AspectualClass><feat att="label" val="ACC"/></AspectualClass></Sense>
  <SenseRelation target="régler1"/>
</LexicalEntry>
<LexicalEntry><Lemma><feat att="POS" val="verb">
  <feat att="writtenForm" val="régler"/></Lemma>
  <Sense id="régler1"/><feat att="label" val"X régler Y"/></Sense>
</LexicalEntry>
</Lexicon>
