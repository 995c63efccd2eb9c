<filament>
  <entry><written_form>jardiner</written_form><cat>Vmn----</cat></entry>
  <parent><written_form>jardin</written_form><cat>Ncms</cat></parent>
  <sub_series><member><written_form>patiner</written_form><cat>Vmn----</cat></member></sub_series>
</filament>
