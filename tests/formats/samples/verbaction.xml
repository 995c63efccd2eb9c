<lexicon>
  <couple>
    <verb><lemma>sécher</lemma><tag>Vmn----</tag></verb>
    <noun gender="masculine" number="singular"><lemma>séchage</lemma><tag>Ncms</tag></noun>
  </couple>
</lexicon>
