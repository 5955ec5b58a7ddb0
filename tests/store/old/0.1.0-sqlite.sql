BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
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
	replaced_by INTEGER, 
	CONSTRAINT flights_to_forecasts FOREIGN KEY(forecast) REFERENCES forecasts (id) ON DELETE CASCADE, 
	CONSTRAINT flights_to_tracks FOREIGN KEY(track) REFERENCES tracks (digest)
);
INSERT INTO "flights" VALUES(1,1,'A','fcd764418683f14bd7b86aa246b1e5df',1717243350.0,1717246050.0,1717243800.0,1717245600.001,2);
INSERT INTO "flights" VALUES(2,1,'B','88977e0dee139407590cb466c784602d',1717246650.0,1717249350.0,1717247100.0,1717248900.001,2);
INSERT INTO "flights" VALUES(3,1,'C','6e7e4057aa415f22d9e82ea532819161',1717247100.0,1717248900.0,1717247550.0,1717248450.001,2);
INSERT INTO "flights" VALUES(4,2,'B','88977e0dee139407590cb466c784602d',1717246650.0,1717249350.0,1717247100.0,1717248900.001,NULL);
INSERT INTO "flights" VALUES(5,2,'C','6e7e4057aa415f22d9e82ea532819161',1717247100.0,1717248900.0,1717247550.0,1717248450.001,NULL);
INSERT INTO "flights" VALUES(6,2,'D','2cd650db19457673fcb5a23facb1b0ec',1717246750.0,1717249450.0,1717247200.0,1717249000.001,NULL);
INSERT INTO "flights" VALUES(7,3,'A','fcd764418683f14bd7b86aa246b1e5df',1717243350.0,1717246050.0,1717243800.0,1717245600.001,1);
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
);
INSERT INTO "forecasts" VALUES(1,1717241400.0,1717241400.0,'api','b67e55c133178e21ae8480660363fe8f',3,0,'44841e626d1f3fb9161fd6ba0d53381e',1717250400.0,1717243200.0,1717250400.0,1717243200.0,1717250400.0);
INSERT INTO "forecasts" VALUES(2,1717241700.0,1717241700.0,'api','26870c9ee2e4b6792ab4f19c60743492',3,0,'44841e626d1f3fb9161fd6ba0d53381e',1717250400.0,1717243200.0,1717250400.0,1717243200.0,1717250400.0);
INSERT INTO "forecasts" VALUES(3,1717241340.0,1717241700.001,'api','24d758027240bf6c61b278bdf8958c3d',1,1,'44841e626d1f3fb9161fd6ba0d53381e',1717246050.0,NULL,NULL,NULL,NULL);
CREATE TABLE inputs (
	id INTEGER NOT NULL, 
	changes BIGINT NOT NULL, 
	CONSTRAINT inputs_key PRIMARY KEY (id)
);
INSERT INTO "inputs" VALUES(1,5);
CREATE TABLE layouts (
	digest TEXT NOT NULL, 
	sectors JSON NOT NULL, 
	CONSTRAINT layouts_key PRIMARY KEY (digest)
);
INSERT INTO "layouts" VALUES('8019dd88b6c2809eeddc8d20793408bb','{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[0.0,1.0],[4.0,1.0],[4.0,-1.0],[0.0,-1.0]]]}]}');
INSERT INTO "layouts" VALUES('d52e35ce4c72f6dca4708721110f8e1f','{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}');
CREATE TABLE lease (
	id INTEGER NOT NULL, 
	holder TEXT NOT NULL, 
	term BIGINT NOT NULL, 
	expires DOUBLE NOT NULL, 
	last_cycle JSON, 
	CONSTRAINT lease_key PRIMARY KEY (id)
);
INSERT INTO "lease" VALUES(1,'',1,0.0,'{"at":1717241700.0,"seconds":0.32879877400000623,"solver_seconds":0.25304267600040475,"error":""}');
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
);
INSERT INTO "orders" VALUES(1,'positions',1,79200.0,108000.0,1717241400.0,2,NULL,NULL);
INSERT INTO "orders" VALUES(2,'lock',0,1717246800.0,1717250400.0,1717241700.0,NULL,'{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}',NULL);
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
	replaced_by INTEGER, 
	CONSTRAINT plans_to_revisions FOREIGN KEY(revision) REFERENCES revisions (id), 
	CONSTRAINT plans_to_layouts FOREIGN KEY(layout) REFERENCES layouts (digest)
);
INSERT INTO "plans" VALUES(1,1,1717243200.0,1717246800.0,'8019dd88b6c2809eeddc8d20793408bb','full','','[]',0,'a5ae7d6282b928d4','{"window":{"start":1717243200.0,"end":1717246800.0},"sectors":{"S1":{"monitoring":90.05,"coordination":30.0,"conflict":0.0,"load":0.03334722222222222,"occupancy":1,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":1,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.5002777777777778,"moved":0.0,"transfers":0,"volumes":1,"corners":0}','0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 8dd928565f984d4940ea1547fa9a627e','first plan',1717241400.0,1,2);
INSERT INTO "plans" VALUES(2,1,1717246800.0,1717250400.0,'8019dd88b6c2809eeddc8d20793408bb','full','','[]',0,'1e7c0192a5e2fc4f','{"window":{"start":1717246800.0,"end":1717250400.0},"sectors":{"S1":{"monitoring":135.1,"coordination":60.0,"conflict":60.0,"load":0.07086111111111111,"occupancy":2,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":2,"conflicts":1,"visits":2,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.7505555555555555,"moved":0.0,"transfers":0,"volumes":1,"corners":0}','0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 1a8d4133dc819812aeb692184bf36050','first plan',1717241400.0,1,2);
INSERT INTO "plans" VALUES(3,1,1717250400.0,1717254000.0,'8019dd88b6c2809eeddc8d20793408bb','none','','[]',0,'','{"window":{"start":1717250400.0,"end":1717254000.0},"sectors":{"S1":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":0,"conflicts":0,"visits":0,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.0,"moved":0.0,"transfers":0,"volumes":1,"corners":0}','0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 f78ed62b19e823ba65192afe443abb36','first plan',1717241400.0,1,2);
INSERT INTO "plans" VALUES(4,2,1717243200.0,1717246800.0,'8019dd88b6c2809eeddc8d20793408bb','full','','[]',0,'06c96b93cd0bb525','{"window":{"start":1717243200.0,"end":1717246800.0},"sectors":{"S1":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":0,"conflicts":0,"visits":0,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.0,"moved":0.0,"transfers":0,"volumes":1,"corners":0}','0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 c5cfaff3a333ca203f35954595e8335b','first plan',1717241400.0,0,NULL);
INSERT INTO "plans" VALUES(5,2,1717246800.0,1717250400.0,'d52e35ce4c72f6dca4708721110f8e1f','full','split S1 by a wall to open S2: 2 sectors are to be open','[]',0,'','{"window":{"start":1717246800.0,"end":1717250400.0},"sectors":{"S1":{"monitoring":135.15,"coordination":90.0,"conflict":60.0,"load":0.07920833333333333,"occupancy":3,"narrow":false,"overload_chance":0.0},"S2":{"monitoring":90.0,"coordination":60.0,"conflict":0.0,"load":0.041666666666666664,"occupancy":2,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[{"kind":"near_boundary","flights":["B","C"],"sector":"S1","time":1717248000.0,"longitude":1.9999999999999996,"latitude":0.0,"level":300.0}],"flights":3,"conflicts":1,"visits":5,"handoffs":2,"floor":1,"overloaded":0,"imbalance":0.31058255773871074,"aircraft_hours":1.2508333333333332,"moved":0.39973351099267157,"transfers":0,"volumes":2,"corners":0}','0841c7ad17c4828458aaead01b15e0f7 df9278bd85f0fc89ae6c7782c7cd10fa e9bf7ff64d5667fd9a33e23848c0ee80','locked by the supervisor; split S1 by a wall to open S2: 2 sectors are to be open',1717241700.0,1,NULL);
INSERT INTO "plans" VALUES(6,2,1717250400.0,1717254000.0,'d52e35ce4c72f6dca4708721110f8e1f','none','','[]',0,'','{"window":{"start":1717250400.0,"end":1717254000.0},"sectors":{"S1":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0},"S2":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":0,"conflicts":0,"visits":0,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.0,"moved":0.0,"transfers":0,"volumes":2,"corners":0}','0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 f78ed62b19e823ba65192afe443abb36','with no forecast, it follows the window before; split S1 by a wall to open S2: 2 sectors are to be open',1717241700.0,1,NULL);
CREATE TABLE revisions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	published DOUBLE NOT NULL, 
	publisher TEXT NOT NULL, 
	term BIGINT NOT NULL, 
	setup TEXT NOT NULL, 
	last_forecast INTEGER NOT NULL, 
	orders JSON NOT NULL, 
	CONSTRAINT revisions_to_setups FOREIGN KEY(setup) REFERENCES setups (digest)
);
INSERT INTO "revisions" VALUES(1,1717241400.0,'fixture:1:000000',1,'faf510afe4a28dba9b9053ba6969709f',1,'[1]');
INSERT INTO "revisions" VALUES(2,1717241700.0,'fixture:1:000000',1,'faf510afe4a28dba9b9053ba6969709f',2,'[1,2]');
CREATE TABLE setups (
	digest TEXT NOT NULL, 
	version TEXT NOT NULL, 
	settings JSON NOT NULL, 
	airspace TEXT NOT NULL, 
	volumes JSON NOT NULL, 
	CONSTRAINT setups_key PRIMARY KEY (digest)
);
INSERT INTO "setups" VALUES('faf510afe4a28dba9b9053ba6969709f','0.1.0','{"input":{"columns":{"flight_id":null,"timestamp":null,"latitude":null,"longitude":null,"altitude":null,"waypoint":null},"altitude_unit":null,"date_order":null,"time_zone":"UTC","encoding":null,"drop_all_spikes":false,"airspace_name":null,"level_unit":"FL","max_megabytes":2000.0,"max_points":30000000,"max_days":35.0},"workload":{"monitoring_seconds":3.0,"coordination_seconds":15.0,"conflict_seconds":60.0,"conflict_distance_nm":10.0,"conflict_height_ft":800.0},"limits":{"load":0.7,"occupancy":18,"imbalance":0.2,"published_imbalance":0.35,"quiet_load":0.35,"min_visit_seconds":60.0,"min_distance_nm":5.0,"min_sectors":1,"max_sectors":60,"min_open_minutes":60.0},"weights":{"sector_hour":40.0,"brief_sector":80.0,"violation":5.0,"near_vertex":0.5,"narrow":100.0,"handoff":1.0,"moved_hour":2.0,"revised_hour":4.0,"flown_reentry":3.0,"volume":1.5,"corner":0.25},"planner":{"window_minutes":60,"seed":0,"effort":0.05,"deadline_seconds":null,"threads":null,"redraw_gain":15.0},"graph":{"kind":"cells","flat":false,"blocks":null,"catalogue":null,"sliver_metres":500.0,"exact":false,"exact_effort":10.0,"strict":false},"uncertainty":{"enabled":true,"overload_chance":0.1,"far_minutes":180.0,"near_minutes":20.0,"far_time_error_minutes":15.0,"near_time_error_minutes":3.0,"wrong_level_share":0.15,"cancelled_share":0.02,"late_share":0.02,"remaining_conflict_share":0.7,"outcomes":4},"service":{"host":"127.0.0.1","port":8080,"private":false,"speed":1.0,"horizon_hours":3.0,"freeze_minutes":20.0,"stale_minutes":60.0,"retention_days":14.0,"deadline_seconds":120.0,"lease_seconds":4.0,"max_body_megabytes":256.0,"inbox":null,"inbox_settle_seconds":5.0,"feed_minutes":5.0,"feed_timeout_seconds":20.0}}','44841e626d1f3fb9161fd6ba0d53381e','[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[0.0,1.0],[0.0,-1.0],[4.0,-1.0]]]}]');
CREATE TABLE tracks (
	digest TEXT NOT NULL, 
	ends DOUBLE NOT NULL, 
	points BLOB NOT NULL, 
	waypoints JSON, 
	CONSTRAINT tracks_key PRIMARY KEY (digest)
);
INSERT INTO "tracks" VALUES('fcd764418683f14bd7b86aa246b1e5df',1717246050.0,X'00008075C396D94100008018C696D94100000000000000000000000000000000000000000000F0BF000000000000144000000000004CDD4000000000004CDD40','["WEST","EAST"]');
INSERT INTO "tracks" VALUES('88977e0dee139407590cb466c784602d',1717249350.0,X'000080AEC696D94100008051C996D94100000000000000000000000000000000000000000000F0BF000000000000144000000000004CDD4000000000004CDD40',NULL);
INSERT INTO "tracks" VALUES('6e7e4057aa415f22d9e82ea532819161',1717248900.0,X'0000001FC796D941000000E1C896D94100000000000000C000000000000000400000000000000040000000000000004000000000004CDD4000000000004CDD40',NULL);
INSERT INTO "tracks" VALUES('2cd650db19457673fcb5a23facb1b0ec',1717249450.0,X'000080C7C696D9410000806AC996D94100000000000000000000000000000000000000000000F0BF0000000000001440000000000017E140000000000017E140',NULL);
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
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('forecasts',3);
INSERT INTO "sqlite_sequence" VALUES('flights',7);
INSERT INTO "sqlite_sequence" VALUES('orders',2);
INSERT INTO "sqlite_sequence" VALUES('revisions',2);
INSERT INTO "sqlite_sequence" VALUES('plans',6);
COMMIT;
