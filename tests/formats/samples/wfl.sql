-- MySQL dump 10.13
CREATE TABLE `lemmario` (`id_lemma` int(11) NOT NULL);
INSERT INTO `lemmario` VALUES (1,'cano','V3','','VmH','c1','cano','VERB',NULL),(2,'cantor','N3B','m','NcC','c2','cantor','NOUN',NULL),(3,'tibia','N1','f','NcA','t1','tibia','NOUN','a\'b;),(');
INSERT INTO `lemmario` (`id_lemma`, `lemma`) VALUES
  (4,'tibicen','N3B','m','NcC','t2','tibicen','NOUN',NULL),
  (5,'cano','V1','','VmF','c3','cano','VERB',NULL);
INSERT INTO `other` VALUES (1,'x');
INSERT INTO `lemmas_wfr` VALUES ('10',2,1,1,'V-To-N','Derivation_Suffix','tor'),('20',4,1,2,'N+V=N','Compounding',NULL),('20',4,3,1,'N+V=N','Compounding',NULL);
