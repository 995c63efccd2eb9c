<family>
  <entry><written_form>sel</written_form><cat>noun</cat></entry>
  <entry><written_form>salé</written_form><cat>adjective</cat></entry>
</family>
<family><entry><written_form>hier</written_form><cat>adverb</cat></entry></family>
