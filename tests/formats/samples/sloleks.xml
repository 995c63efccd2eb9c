<LexicalResource><Lexicon>
<LexicalEntry id="LE_1">
  <feat att="besedna_vrsta" val="glagol"/><feat att="vid" val="nedovršni"/>
  <Lemma><feat att="zapis_oblike" val="učiti"/></Lemma>
  <WordForm><FormRepresentation><feat att="zapis_oblike" val="učim"/></FormRepresentation></WordForm>
  <RelatedForm><feat att="idref" val="LE_2"/><feat att="lema" val="učenje"/></RelatedForm>
  <RelatedForm><feat att="idref" val="LE_3"/><feat att="besedna_vrsta" val="pridevnik"/><feat att="lema" val="učen"/></RelatedForm>
</LexicalEntry>
<LexicalEntry id="LE_2">
  <feat att="besedna_vrsta" val="samostalnik"/><feat att="spol" val="srednji"/>
  <Lemma><feat att="zapis_oblike" val="učenje"/></Lemma>
</LexicalEntry>
</Lexicon></LexicalResource>
