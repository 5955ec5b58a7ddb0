BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0005');
CREATE TABLE ballast (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	filling BLOB NOT NULL
);
CREATE TABLE flights (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	forecast INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	track TEXT NOT NULL, 
	starts DOUBLE NOT NULL, 
	ends DOUBLE NOT NULL, 
	enters DOUBLE, 
	leaves DOUBLE, 
	replaced_by INTEGER, copied BIGINT, retired BIGINT, 
	CONSTRAINT flights_to_forecasts FOREIGN KEY(forecast) REFERENCES forecasts (id) ON DELETE CASCADE, 
	CONSTRAINT flights_to_tracks FOREIGN KEY(track) REFERENCES tracks (digest)
);
INSERT INTO "flights" VALUES(1,1,'E0','bbd703634c2825ef3b8b6c17a5afe994',1717243200.0,1717243440.0,1717243200.0,1717243440.0,NULL,NULL,NULL);
INSERT INTO "flights" VALUES(2,1,'E1','397ee800946f2fb917e55b6924f25b3d',1717243260.0,1717243500.0,1717243260.0,1717243500.0,NULL,NULL,NULL);
INSERT INTO "flights" VALUES(3,1,'E2','f77c1a36b3d09c9d381486cf4ab91b8d',1717243320.0,1717243560.0,1717243320.0,1717243560.0,NULL,NULL,NULL);
INSERT INTO "flights" VALUES(4,1,'E3','383096790df1f939f5fa673e0f8423fe',1717243380.0,1717243620.0,1717243380.0,1717243620.0,NULL,NULL,NULL);
INSERT INTO "flights" VALUES(5,2,'A','7e2cc327dfdeb9c1a6655c00b685838f',1717246950.0,1717249650.0,1717247400.0,1717249200.001,NULL,NULL,NULL);
INSERT INTO "flights" VALUES(6,2,'B','0e160124d649aa06ce3017b4b8f91d4d',1717250550.0,1717253250.0,1717251000.0,1717252800.001,NULL,NULL,NULL);
INSERT INTO "flights" VALUES(7,2,'C','f7588ef24b2b4ae85147b02066b8b10e',1717254150.0,1717256850.0,1717254600.0,1717256400.001,NULL,NULL,NULL);
CREATE TABLE forecasts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	issued DOUBLE NOT NULL, 
	received DOUBLE NOT NULL, 
	source TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	flights INTEGER NOT NULL, 
	is_update BOOLEAN NOT NULL, 
	airspace TEXT NOT NULL, 
	expires DOUBLE NOT NULL, 
	stated_from DOUBLE, 
	stated_to DOUBLE, 
	covers_from DOUBLE, 
	covers_to DOUBLE
, cancelled INTEGER, outranked_by INTEGER, acknowledged DOUBLE, withdrawn DOUBLE, blocks JSON);
INSERT INTO "forecasts" VALUES(1,1717242600.0,1717242600.0,'api','43e7bc04a09d0c371ae1c62c177aab4d',4,0,'6db121484da96e5ac530ec7d9a46cfda',1717246800.0,1717243200.0,1717246800.0,1717243200.0,1717246800.0,0,NULL,NULL,NULL,NULL);
INSERT INTO "forecasts" VALUES(2,1717245000.0,1717245000.0,'api','931f8e8e3c49cd706877ca8ddb625c38',3,0,'6db121484da96e5ac530ec7d9a46cfda',1717257600.0,1717246800.0,1717257600.0,1717246800.0,1717257600.0,0,NULL,NULL,NULL,NULL);
CREATE TABLE inputs (
	id INTEGER NOT NULL, 
	changes BIGINT NOT NULL, 
	CONSTRAINT inputs_key PRIMARY KEY (id)
);
INSERT INTO "inputs" VALUES(1,7);
CREATE TABLE layouts (
	digest TEXT NOT NULL, 
	sectors JSON NOT NULL, 
	CONSTRAINT layouts_key PRIMARY KEY (digest)
);
INSERT INTO "layouts" VALUES('d0590da0be0a24c16c003b2731fa2dfb','{"ALL":[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[0.0,1.0],[1.3333333,1.0],[2.6666667,1.0],[4.0,1.0],[4.0,-1.0],[2.6666667,-1.0],[1.3333333,-1.0],[0.0,-1.0]]]}]}');
INSERT INTO "layouts" VALUES('d52e35ce4c72f6dca4708721110f8e1f','{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}');
INSERT INTO "layouts" VALUES('845789eae4e8a09e4868b4149df8ac27','{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[0.0,1.0],[0.0,-1.0],[4.0,-1.0]]]}]}');
INSERT INTO "layouts" VALUES('b0615d290b9c1395d9f7a2bc610a10f8','{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0],[1.3333333333333333,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0],[2.6666666666666665,-1.0]]]}],"S3":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0],[4.0,-1.0]]]}]}');
CREATE TABLE lease (
	id INTEGER NOT NULL, 
	holder TEXT NOT NULL, 
	term BIGINT NOT NULL, 
	expires DOUBLE NOT NULL, 
	last_cycle JSON, renewed DOUBLE, cycle_ended DOUBLE, 
	CONSTRAINT lease_key PRIMARY KEY (id)
);
INSERT INTO "lease" VALUES(1,'',2,0.0,'{"at":1717250400.0,"seconds":0.10257651899996745,"solver_seconds":0.06431253200003084,"error":""}',1.79831515615972948075e+09,1.79831515626439714431e+09);
CREATE TABLE losses (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	forecast INTEGER NOT NULL, 
	starts DOUBLE NOT NULL, 
	ends DOUBLE NOT NULL, 
	flights_before INTEGER NOT NULL, 
	restored_by INTEGER, 
	CONSTRAINT losses_to_forecasts FOREIGN KEY(forecast) REFERENCES forecasts (id) ON DELETE CASCADE
);
CREATE TABLE orders (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind TEXT NOT NULL, 
	daily BOOLEAN NOT NULL, 
	starts DOUBLE NOT NULL, 
	ends DOUBLE NOT NULL, 
	given DOUBLE NOT NULL, 
	count INTEGER, 
	sectors JSON, 
	withdrawn DOUBLE
, share DOUBLE, sector TEXT, note TEXT, given_by TEXT, revision_before BIGINT, withdrawal BIGINT);
INSERT INTO "orders" VALUES(1,'pin',0,1717243200.0,1717246800.0,1717242600.0,1,NULL,NULL,NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(2,'lock',0,1717246800.0,1717250400.0,1717245000.0,NULL,'{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}',NULL,NULL,NULL,NULL,NULL,1,NULL);
INSERT INTO "orders" VALUES(3,'capacity',0,1717246800.0,1717250400.0,1717245000.0,NULL,NULL,NULL,0.02,NULL,'fog','Ann',1,NULL);
INSERT INTO "orders" VALUES(4,'lock',0,1717250400.0,1717254000.0,1717245000.0,NULL,'{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[0.0,1.0],[0.0,-1.0],[4.0,-1.0]]]}]}',NULL,NULL,NULL,NULL,NULL,1,NULL);
INSERT INTO "orders" VALUES(5,'lock',0,1717254000.0,1717257600.0,1717245000.0,NULL,'{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0],[1.3333333333333333,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0],[2.6666666666666665,-1.0]]]}],"S3":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0],[4.0,-1.0]]]}]}',NULL,NULL,NULL,NULL,NULL,1,NULL);
CREATE TABLE plans (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	revision INTEGER NOT NULL, 
	starts DOUBLE NOT NULL, 
	ends DOUBLE NOT NULL, 
	layout TEXT NOT NULL, 
	coverage TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	misses JSON NOT NULL, 
	optimal BOOLEAN NOT NULL, 
	basis TEXT NOT NULL, 
	score JSON NOT NULL, 
	inputs TEXT NOT NULL, 
	change TEXT NOT NULL, 
	changed DOUBLE NOT NULL, 
	drawn BOOLEAN NOT NULL, 
	replaced_by INTEGER, name TEXT, blocks JSON, 
	CONSTRAINT plans_to_revisions FOREIGN KEY(revision) REFERENCES revisions (id), 
	CONSTRAINT plans_to_layouts FOREIGN KEY(layout) REFERENCES layouts (digest)
);
INSERT INTO "plans" VALUES(1,1,1717243200.0,1717246800.0,'d0590da0be0a24c16c003b2731fa2dfb','full','','["ALL has 4 entries from 12:00 to 12:20, over 3: the number of sectors is pinned at 1","ALL holds 4 aircraft at once, over 1: the number of sectors is pinned at 1"]',1,'','{"window":{"start":1717243200.0,"end":1717246800.0},"sectors":{"ALL":{"monitoring":48.0,"coordination":120.0,"conflict":0.0,"load":0.04666666666666667,"occupancy":4,"narrow":false,"overload_chance":null,"declared":{"entries":4,"capacity":9.0,"counts":[{"sector":"ALL","period":{"start":1717243200.0,"end":1717244400.0},"entries":4,"allowed":3,"flights":["E0","E1","E2","E3"]},{"sector":"ALL","period":{"start":1717244400.0,"end":1717245600.0},"entries":0,"allowed":3,"flights":[]},{"sector":"ALL","period":{"start":1717245600.0,"end":1717246800.0},"entries":0,"allowed":3,"flights":[]}],"excess":1.0,"occupancy":1,"crowded_seconds":540.0},"crowding_chance":null}},"faults":[],"violations":[],"flights":4,"conflicts":0,"visits":4,"handoffs":0,"floor":1,"overloaded":1,"imbalance":0.0,"aircraft_hours":0.26666666666666666,"moved":0.0,"transfers":0,"volumes":1,"corners":0,"excess":1.0,"shortage":null,"load_limit":null}','7845e680792fafdb465a9d1eaa6e2d36 abf8f1c0122df8c5bc613a7bb028bdd7 2c4168b13e12a93fd23bbb1f85f03519','first plan',1717242600.0,1,NULL,'1A','{"ALL":["A1","B1","C1"]}');
INSERT INTO "plans" VALUES(2,2,1717246800.0,1717250400.0,'d52e35ce4c72f6dca4708721110f8e1f','full','split ALL into S1 and S2: load of ALL would be 3 %','["load of S1 is 2.1 %, over 1.2 %: these sectors may no longer change","load of S2 is 2.1 %, over 1.2 %: these sectors may no longer change"]',0,'','{"window":{"start":1717246800.0,"end":1717250400.0},"sectors":{"S1":{"monitoring":45.05,"coordination":30.0,"conflict":0.0,"load":0.020847222222222222,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null},"S2":{"monitoring":45.0,"coordination":30.0,"conflict":0.0,"load":0.020833333333333332,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":2,"handoffs":1,"floor":1,"overloaded":2,"imbalance":0.00033322225924699344,"aircraft_hours":0.5002777777777778,"moved":1.0,"transfers":0,"volumes":2,"corners":0,"excess":null,"shortage":null,"load_limit":0.012}','dab95c404e7f735b0d2dce661fc29ba9 505563d126b9df31f94db3dde02266cb 013eadb7d1b3086c8e2b038202b24840','first plan',1717246800.0,1,NULL,NULL,NULL);
INSERT INTO "plans" VALUES(3,2,1717250400.0,1717254000.0,'845789eae4e8a09e4868b4149df8ac27','full','merge S2 into S1: load will be at most 3 %','[]',0,'','{"window":{"start":1717250400.0,"end":1717254000.0},"sectors":{"S1":{"monitoring":90.05,"coordination":30.0,"conflict":0.0,"load":0.03334722222222222,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":1,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.5002777777777778,"moved":0.4997223764575236,"transfers":0,"volumes":1,"corners":0,"excess":null,"shortage":null,"load_limit":null}','dab95c404e7f735b0d2dce661fc29ba9 fccdfaa67f6b867d88965ba32dbff225 10418f5801fd00bc80471bf60b0434ad','first plan',1717246800.0,1,NULL,NULL,NULL);
INSERT INTO "plans" VALUES(4,3,1717254000.0,1717257600.0,'b0615d290b9c1395d9f7a2bc610a10f8','full','split S1 by a wall to open S2; split S1 by a wall to open S3: 3 sectors are to be open','[]',0,'','{"window":{"start":1717254000.0,"end":1717257600.0},"sectors":{"S1":{"monitoring":30.05,"coordination":30.0,"conflict":0.0,"load":0.016680555555555556,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null},"S2":{"monitoring":30.0,"coordination":30.0,"conflict":0.0,"load":0.016666666666666666,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null},"S3":{"monitoring":30.0,"coordination":30.0,"conflict":0.0,"load":0.016666666666666666,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":3,"handoffs":2,"floor":1,"overloaded":0,"imbalance":0.000555401277422788,"aircraft_hours":0.5002777777777778,"moved":0.6662965019433648,"transfers":0,"volumes":3,"corners":0,"excess":null,"shortage":null,"load_limit":null}','dab95c404e7f735b0d2dce661fc29ba9 d1bca00294dae26fe865de687020c170 988f05412a7ceb8021f2fddcc3c948c4','first plan',1717250400.0,1,NULL,NULL,NULL);
CREATE TABLE revisions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	published DOUBLE NOT NULL, 
	publisher TEXT NOT NULL, 
	term BIGINT NOT NULL, 
	setup TEXT NOT NULL, 
	last_forecast INTEGER NOT NULL, 
	orders JSON NOT NULL, last_change BIGINT, 
	CONSTRAINT revisions_to_setups FOREIGN KEY(setup) REFERENCES setups (digest)
);
INSERT INTO "revisions" VALUES(1,1717242600.0,'host:12888:e47bd2',1,'35096a1ad9672df14cf04d70f8cdeed8',1,'[1]',2);
INSERT INTO "revisions" VALUES(2,1717246800.0,'host:12888:636ef2',2,'9a31e90249d12f57634f57f1935a6d80',2,'[2,3,4,5]',7);
INSERT INTO "revisions" VALUES(3,1717250400.0,'host:12888:636ef2',2,'9a31e90249d12f57634f57f1935a6d80',2,'[4,5]',7);
CREATE TABLE setups (
	digest TEXT NOT NULL, 
	version TEXT NOT NULL, 
	settings JSON NOT NULL, 
	airspace TEXT NOT NULL, 
	volumes JSON NOT NULL, 
	CONSTRAINT setups_key PRIMARY KEY (digest)
);
INSERT INTO "setups" VALUES('35096a1ad9672df14cf04d70f8cdeed8','0.2.0','{"input":{"columns":{"flight_id":null,"timestamp":null,"latitude":null,"longitude":null,"altitude":null,"waypoint":null},"altitude_unit":null,"date_order":null,"time_zone":"UTC","encoding":null,"drop_all_spikes":false,"airspace_name":null,"block_names":null,"level_unit":"FL","max_megabytes":2000.0,"max_points":30000000,"max_days":35.0},"workload":{"monitoring_seconds":3.0,"coordination_seconds":15.0,"conflict_seconds":60.0,"conflict_distance_nm":10.0,"conflict_height_ft":800.0},"limits":{"load":0.7,"occupancy":18,"imbalance":0.2,"published_imbalance":0.35,"quiet_load":0.35,"min_visit_seconds":60.0,"min_distance_nm":5.0,"min_sectors":1,"max_sectors":60,"min_open_minutes":60.0},"weights":{"sector_hour":50.0,"brief_sector":300.0,"new_shape":12.0,"known_shape":2.0,"opening":8.0,"overload":115.0,"imbalance":10.0,"violation":8.0,"near_vertex":0.5,"narrow":100.0,"handoff":1.0,"change":2.0,"moved_hour":9.0,"revised_hour":10.0,"flown_reentry":3.0,"volume":2.5,"corner":0.25},"planner":{"window_minutes":60,"fluid":false,"seed":0,"effort":1.0,"deadline_seconds":null,"threads":null,"redraw_gain":15.0},"graph":{"kind":"cells","flat":false,"blocks":"blocks.geojson","catalogue":"centre.toml","sliver_metres":500.0,"exact":false,"exact_effort":10.0,"strict":false},"uncertainty":{"enabled":false,"overload_chance":0.4,"errors":"assumed","far_minutes":180.0,"near_minutes":20.0,"far_time_error_minutes":15.0,"near_time_error_minutes":3.0,"sideways_error_nm":3.0,"wrong_level_share":0.15,"cancelled_share":0.02,"late_share":0.02,"remaining_conflict_share":0.6,"measured":[{"lead_minutes":20.0,"mean_lateness_minutes":0.4,"time_error_minutes":6.0,"usual_lateness_minutes":[-5.0,6.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.38,"cancelled_share":0.002,"late_share":0.002},{"lead_minutes":60.0,"mean_lateness_minutes":5.7,"time_error_minutes":21.0,"usual_lateness_minutes":[-15.0,38.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.45,"cancelled_share":0.007,"late_share":0.007},{"lead_minutes":180.0,"mean_lateness_minutes":16.0,"time_error_minutes":25.0,"usual_lateness_minutes":[-11.0,69.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.51,"cancelled_share":0.02,"late_share":0.02}]},"service":{"host":"127.0.0.1","port":8080,"private":false,"speed":1.0,"horizon_hours":0.5,"freeze_minutes":20.0,"stale_minutes":60.0,"retention_days":14.0,"deadline_seconds":120.0,"lease_seconds":4.0,"max_body_megabytes":256.0,"inbox":null,"inbox_settle_seconds":5.0,"feed_minutes":5.0,"feed_timeout_seconds":20.0}}','6db121484da96e5ac530ec7d9a46cfda','[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0]]]}]');
INSERT INTO "setups" VALUES('9a31e90249d12f57634f57f1935a6d80','0.2.0','{"input":{"columns":{"flight_id":null,"timestamp":null,"latitude":null,"longitude":null,"altitude":null,"waypoint":null},"altitude_unit":null,"date_order":null,"time_zone":"UTC","encoding":null,"drop_all_spikes":false,"airspace_name":null,"block_names":null,"level_unit":"FL","max_megabytes":2000.0,"max_points":30000000,"max_days":35.0},"workload":{"monitoring_seconds":3.0,"coordination_seconds":15.0,"conflict_seconds":60.0,"conflict_distance_nm":10.0,"conflict_height_ft":800.0},"limits":{"load":0.6,"occupancy":12,"imbalance":0.2,"published_imbalance":0.35,"quiet_load":0.35,"min_visit_seconds":60.0,"min_distance_nm":5.0,"min_sectors":1,"max_sectors":60,"min_open_minutes":60.0},"weights":{"sector_hour":50.0,"brief_sector":300.0,"new_shape":12.0,"known_shape":2.0,"opening":8.0,"overload":115.0,"imbalance":10.0,"violation":8.0,"near_vertex":0.5,"narrow":100.0,"handoff":1.0,"change":2.0,"moved_hour":9.0,"revised_hour":10.0,"flown_reentry":3.0,"volume":2.5,"corner":0.25},"planner":{"window_minutes":60,"fluid":false,"seed":0,"effort":1.0,"deadline_seconds":null,"threads":null,"redraw_gain":15.0},"graph":{"kind":"cells","flat":false,"blocks":null,"catalogue":null,"sliver_metres":500.0,"exact":false,"exact_effort":10.0,"strict":false},"uncertainty":{"enabled":false,"overload_chance":0.4,"errors":"assumed","far_minutes":180.0,"near_minutes":20.0,"far_time_error_minutes":15.0,"near_time_error_minutes":3.0,"sideways_error_nm":3.0,"wrong_level_share":0.15,"cancelled_share":0.02,"late_share":0.02,"remaining_conflict_share":0.6,"measured":[{"lead_minutes":20.0,"mean_lateness_minutes":0.4,"time_error_minutes":6.0,"usual_lateness_minutes":[-5.0,6.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.38,"cancelled_share":0.002,"late_share":0.002},{"lead_minutes":60.0,"mean_lateness_minutes":5.7,"time_error_minutes":21.0,"usual_lateness_minutes":[-15.0,38.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.45,"cancelled_share":0.007,"late_share":0.007},{"lead_minutes":180.0,"mean_lateness_minutes":16.0,"time_error_minutes":25.0,"usual_lateness_minutes":[-11.0,69.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.51,"cancelled_share":0.02,"late_share":0.02}]},"service":{"host":"127.0.0.1","port":8080,"private":false,"speed":1.0,"horizon_hours":2.0,"freeze_minutes":20.0,"stale_minutes":60.0,"retention_days":14.0,"deadline_seconds":120.0,"lease_seconds":4.0,"max_body_megabytes":256.0,"inbox":null,"inbox_settle_seconds":5.0,"feed_minutes":5.0,"feed_timeout_seconds":20.0}}','6db121484da96e5ac530ec7d9a46cfda','[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0]]]}]');
CREATE TABLE statements (
	ends DOUBLE NOT NULL, 
	sector TEXT NOT NULL, 
	event TEXT NOT NULL, 
	chance DOUBLE NOT NULL, 
	happened BOOLEAN NOT NULL, 
	CONSTRAINT statements_key PRIMARY KEY (ends, sector, event)
);
CREATE TABLE tracks (
	digest TEXT NOT NULL, 
	ends DOUBLE NOT NULL, 
	points BLOB NOT NULL, 
	waypoints JSON, crossings JSON, 
	CONSTRAINT tracks_key PRIMARY KEY (digest)
);
INSERT INTO "tracks" VALUES('bbd703634c2825ef3b8b6c17a5afe994',1717243440.0,X'00000050C396D9410000008CC396D941000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F',NULL,'[["A1",0.0,240.0]]');
INSERT INTO "tracks" VALUES('397ee800946f2fb917e55b6924f25b3d',1717243500.0,X'0000005FC396D9410000009BC396D941000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F',NULL,'[["A1",0.0,240.0]]');
INSERT INTO "tracks" VALUES('f77c1a36b3d09c9d381486cf4ab91b8d',1717243560.0,X'0000006EC396D941000000AAC396D941000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F',NULL,'[["A1",0.0,240.0]]');
INSERT INTO "tracks" VALUES('383096790df1f939f5fa673e0f8423fe',1717243620.0,X'0000007DC396D941000000B9C396D941000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F000000000000F87F',NULL,'[["A1",0.0,240.0]]');
INSERT INTO "tracks" VALUES('7e2cc327dfdeb9c1a6655c00b685838f',1717249650.0,X'000080F9C696D9410000809CC996D94100000000000000000000000000000000000000000000F0BF000000000000144000000000004CDD4000000000004CDD40',NULL,NULL);
INSERT INTO "tracks" VALUES('0e160124d649aa06ce3017b4b8f91d4d',1717253250.0,X'0000807DCA96D94100008020CD96D94100000000000000000000000000000000000000000000F0BF000000000000144000000000004CDD4000000000004CDD40',NULL,NULL);
INSERT INTO "tracks" VALUES('f7588ef24b2b4ae85147b02066b8b10e',1717256850.0,X'00008001CE96D941000080A4D096D94100000000000000000000000000000000000000000000F0BF000000000000144000000000004CDD4000000000004CDD40',NULL,NULL);
CREATE TABLE unplanned (
	change BIGINT NOT NULL, 
	stored DOUBLE NOT NULL, 
	CONSTRAINT unplanned_key PRIMARY KEY (change)
);
CREATE INDEX forecasts_by_issued ON forecasts (issued);
CREATE INDEX forecasts_by_received ON forecasts (received);
CREATE INDEX forecasts_by_expires ON forecasts (expires);
CREATE INDEX tracks_by_ends ON tracks (ends);
CREATE INDEX flights_by_forecast ON flights (forecast);
CREATE INDEX flights_by_track ON flights (track);
CREATE INDEX flights_in_force ON flights (ends) WHERE replaced_by IS NULL;
CREATE INDEX revisions_by_published ON revisions (published);
CREATE INDEX plans_by_revision ON plans (revision);
CREATE INDEX plans_by_ends ON plans (ends);
CREATE INDEX plans_by_layout ON plans (layout);
CREATE INDEX forecasts_by_outranked_by ON forecasts (outranked_by);
CREATE INDEX losses_by_forecast ON losses (forecast);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('forecasts',2);
INSERT INTO "sqlite_sequence" VALUES('flights',7);
INSERT INTO "sqlite_sequence" VALUES('orders',5);
INSERT INTO "sqlite_sequence" VALUES('revisions',3);
INSERT INTO "sqlite_sequence" VALUES('plans',4);
COMMIT;
