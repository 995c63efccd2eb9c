<array-list>
  <lexical-unit id="1" name="pisać" pos="czasownik" variant="1"/>
  <lexical-unit id="2" name="pisarz" pos="rzeczownik" variant="1"/>
  <lexical-unit id="3" name="czytać" pos="czasownik" variant="1"/>
  <relationtypes id="7" name="agens"><test text="x jest derywatem y"/></relationtypes>
  <relationtypes id="8" name="konwersja"/>
  <lexicalrelations parent="1" child="2" relation="7" valid="true"/>
  <lexicalrelations parent="1" child="3" relation="8" valid="true"/>
</array-list>
