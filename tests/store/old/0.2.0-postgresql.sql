CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.ballast (
    id bigint NOT NULL,
    filling bytea NOT NULL
);
CREATE SEQUENCE public.ballast_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.ballast_id_seq OWNED BY public.ballast.id;
CREATE TABLE public.flights (
    id bigint NOT NULL,
    forecast bigint NOT NULL,
    name text NOT NULL,
    track text NOT NULL,
    starts double precision NOT NULL,
    ends double precision NOT NULL,
    enters double precision,
    leaves double precision,
    replaced_by bigint,
    copied bigint,
    retired bigint
);
CREATE SEQUENCE public.flights_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.flights_id_seq OWNED BY public.flights.id;
CREATE TABLE public.forecasts (
    id bigint NOT NULL,
    issued double precision NOT NULL,
    received double precision NOT NULL,
    source text NOT NULL,
    digest text NOT NULL,
    flights integer NOT NULL,
    is_update boolean NOT NULL,
    airspace text NOT NULL,
    expires double precision NOT NULL,
    stated_from double precision,
    stated_to double precision,
    covers_from double precision,
    covers_to double precision,
    cancelled integer,
    outranked_by bigint,
    acknowledged double precision,
    withdrawn double precision,
    blocks json
);
CREATE SEQUENCE public.forecasts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.forecasts_id_seq OWNED BY public.forecasts.id;
CREATE TABLE public.inputs (
    id integer NOT NULL,
    changes bigint NOT NULL
);
CREATE TABLE public.layouts (
    digest text NOT NULL,
    sectors json NOT NULL
);
CREATE TABLE public.lease (
    id integer NOT NULL,
    holder text NOT NULL,
    term bigint NOT NULL,
    expires double precision NOT NULL,
    last_cycle json,
    renewed double precision,
    cycle_ended double precision
);
CREATE TABLE public.losses (
    id bigint NOT NULL,
    forecast bigint NOT NULL,
    starts double precision NOT NULL,
    ends double precision NOT NULL,
    flights_before integer NOT NULL,
    restored_by bigint
);
CREATE SEQUENCE public.losses_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.losses_id_seq OWNED BY public.losses.id;
CREATE TABLE public.orders (
    id bigint NOT NULL,
    kind text NOT NULL,
    daily boolean NOT NULL,
    starts double precision NOT NULL,
    ends double precision NOT NULL,
    given double precision NOT NULL,
    count integer,
    sectors json,
    withdrawn double precision,
    share double precision,
    sector text,
    note text,
    given_by text,
    revision_before bigint,
    withdrawal bigint
);
CREATE SEQUENCE public.orders_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.orders_id_seq OWNED BY public.orders.id;
CREATE TABLE public.plans (
    id bigint NOT NULL,
    revision bigint NOT NULL,
    starts double precision NOT NULL,
    ends double precision NOT NULL,
    layout text NOT NULL,
    coverage text NOT NULL,
    reason text NOT NULL,
    misses json NOT NULL,
    optimal boolean NOT NULL,
    basis text NOT NULL,
    score json NOT NULL,
    inputs text NOT NULL,
    change text NOT NULL,
    changed double precision NOT NULL,
    drawn boolean NOT NULL,
    replaced_by bigint,
    name text,
    blocks json
);
CREATE SEQUENCE public.plans_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.plans_id_seq OWNED BY public.plans.id;
CREATE TABLE public.revisions (
    id bigint NOT NULL,
    published double precision NOT NULL,
    publisher text NOT NULL,
    term bigint NOT NULL,
    setup text NOT NULL,
    last_forecast bigint NOT NULL,
    orders json NOT NULL,
    last_change bigint
);
CREATE SEQUENCE public.revisions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.revisions_id_seq OWNED BY public.revisions.id;
CREATE TABLE public.setups (
    digest text NOT NULL,
    version text NOT NULL,
    settings json NOT NULL,
    airspace text NOT NULL,
    volumes json NOT NULL
);
CREATE TABLE public.statements (
    ends double precision NOT NULL,
    sector text NOT NULL,
    event text NOT NULL,
    chance double precision NOT NULL,
    happened boolean NOT NULL
);
CREATE TABLE public.tracks (
    digest text NOT NULL,
    ends double precision NOT NULL,
    points bytea NOT NULL,
    waypoints json,
    crossings json
);
CREATE TABLE public.unplanned (
    change bigint NOT NULL,
    stored double precision NOT NULL
);
ALTER TABLE ONLY public.ballast ALTER COLUMN id SET DEFAULT nextval('public.ballast_id_seq'::regclass);
ALTER TABLE ONLY public.flights ALTER COLUMN id SET DEFAULT nextval('public.flights_id_seq'::regclass);
ALTER TABLE ONLY public.forecasts ALTER COLUMN id SET DEFAULT nextval('public.forecasts_id_seq'::regclass);
ALTER TABLE ONLY public.losses ALTER COLUMN id SET DEFAULT nextval('public.losses_id_seq'::regclass);
ALTER TABLE ONLY public.orders ALTER COLUMN id SET DEFAULT nextval('public.orders_id_seq'::regclass);
ALTER TABLE ONLY public.plans ALTER COLUMN id SET DEFAULT nextval('public.plans_id_seq'::regclass);
ALTER TABLE ONLY public.revisions ALTER COLUMN id SET DEFAULT nextval('public.revisions_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0005');
INSERT INTO public.flights VALUES (1, 1, 'E0', 'bbd703634c2825ef3b8b6c17a5afe994', 1717243200, 1717243440, 1717243200, 1717243440, NULL, NULL, NULL);
INSERT INTO public.flights VALUES (2, 1, 'E1', '397ee800946f2fb917e55b6924f25b3d', 1717243260, 1717243500, 1717243260, 1717243500, NULL, NULL, NULL);
INSERT INTO public.flights VALUES (3, 1, 'E2', 'f77c1a36b3d09c9d381486cf4ab91b8d', 1717243320, 1717243560, 1717243320, 1717243560, NULL, NULL, NULL);
INSERT INTO public.flights VALUES (4, 1, 'E3', '383096790df1f939f5fa673e0f8423fe', 1717243380, 1717243620, 1717243380, 1717243620, NULL, NULL, NULL);
INSERT INTO public.flights VALUES (5, 2, 'A', '7e2cc327dfdeb9c1a6655c00b685838f', 1717246950, 1717249650, 1717247400, 1717249200.001, NULL, NULL, NULL);
INSERT INTO public.flights VALUES (6, 2, 'B', '0e160124d649aa06ce3017b4b8f91d4d', 1717250550, 1717253250, 1717251000, 1717252800.001, NULL, NULL, NULL);
INSERT INTO public.flights VALUES (7, 2, 'C', 'f7588ef24b2b4ae85147b02066b8b10e', 1717254150, 1717256850, 1717254600, 1717256400.001, NULL, NULL, NULL);
INSERT INTO public.forecasts VALUES (1, 1717242600, 1717242600, 'api', '43e7bc04a09d0c371ae1c62c177aab4d', 4, false, '6db121484da96e5ac530ec7d9a46cfda', 1717246800, 1717243200, 1717246800, 1717243200, 1717246800, 0, NULL, NULL, NULL, NULL);
INSERT INTO public.forecasts VALUES (2, 1717245000, 1717245000, 'api', '931f8e8e3c49cd706877ca8ddb625c38', 3, false, '6db121484da96e5ac530ec7d9a46cfda', 1717257600, 1717246800, 1717257600, 1717246800, 1717257600, 0, NULL, NULL, NULL, NULL);
INSERT INTO public.inputs VALUES (1, 7);
INSERT INTO public.layouts VALUES ('d0590da0be0a24c16c003b2731fa2dfb', '{"ALL":[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[0.0,1.0],[1.3333333,1.0],[2.6666667,1.0],[4.0,1.0],[4.0,-1.0],[2.6666667,-1.0],[1.3333333,-1.0],[0.0,-1.0]]]}]}');
INSERT INTO public.layouts VALUES ('d52e35ce4c72f6dca4708721110f8e1f', '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}');
INSERT INTO public.layouts VALUES ('845789eae4e8a09e4868b4149df8ac27', '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[0.0,1.0],[0.0,-1.0],[4.0,-1.0]]]}]}');
INSERT INTO public.layouts VALUES ('b0615d290b9c1395d9f7a2bc610a10f8', '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0],[1.3333333333333333,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0],[2.6666666666666665,-1.0]]]}],"S3":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0],[4.0,-1.0]]]}]}');
INSERT INTO public.lease VALUES (1, '', 2, 0, '{"at":1717250400.0,"seconds":0.09842510099997526,"solver_seconds":0.0445828370000072,"error":""}', 1798315157.01204, 1798315157.116859);
INSERT INTO public.orders VALUES (1, 'pin', false, 1717243200, 1717246800, 1717242600, 1, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.orders VALUES (2, 'lock', false, 1717246800, 1717250400, 1717245000, NULL, '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}', NULL, NULL, NULL, NULL, NULL, 1, NULL);
INSERT INTO public.orders VALUES (3, 'capacity', false, 1717246800, 1717250400, 1717245000, NULL, NULL, NULL, 0.02, NULL, 'fog', 'Ann', 1, NULL);
INSERT INTO public.orders VALUES (4, 'lock', false, 1717250400, 1717254000, 1717245000, NULL, '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[0.0,1.0],[0.0,-1.0],[4.0,-1.0]]]}]}', NULL, NULL, NULL, NULL, NULL, 1, NULL);
INSERT INTO public.orders VALUES (5, 'lock', false, 1717254000, 1717257600, 1717245000, NULL, '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0],[1.3333333333333333,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0],[2.6666666666666665,-1.0]]]}],"S3":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0],[4.0,-1.0]]]}]}', NULL, NULL, NULL, NULL, NULL, 1, NULL);
INSERT INTO public.plans VALUES (1, 1, 1717243200, 1717246800, 'd0590da0be0a24c16c003b2731fa2dfb', 'full', '', '["ALL has 4 entries from 12:00 to 12:20, over 3: the number of sectors is pinned at 1","ALL holds 4 aircraft at once, over 1: the number of sectors is pinned at 1"]', true, '', '{"window":{"start":1717243200.0,"end":1717246800.0},"sectors":{"ALL":{"monitoring":48.0,"coordination":120.0,"conflict":0.0,"load":0.04666666666666667,"occupancy":4,"narrow":false,"overload_chance":null,"declared":{"entries":4,"capacity":9.0,"counts":[{"sector":"ALL","period":{"start":1717243200.0,"end":1717244400.0},"entries":4,"allowed":3,"flights":["E0","E1","E2","E3"]},{"sector":"ALL","period":{"start":1717244400.0,"end":1717245600.0},"entries":0,"allowed":3,"flights":[]},{"sector":"ALL","period":{"start":1717245600.0,"end":1717246800.0},"entries":0,"allowed":3,"flights":[]}],"excess":1.0,"occupancy":1,"crowded_seconds":540.0},"crowding_chance":null}},"faults":[],"violations":[],"flights":4,"conflicts":0,"visits":4,"handoffs":0,"floor":1,"overloaded":1,"imbalance":0.0,"aircraft_hours":0.26666666666666666,"moved":0.0,"transfers":0,"volumes":1,"corners":0,"excess":1.0,"shortage":null,"load_limit":null}', '7845e680792fafdb465a9d1eaa6e2d36 abf8f1c0122df8c5bc613a7bb028bdd7 2c4168b13e12a93fd23bbb1f85f03519', 'first plan', 1717242600, true, NULL, '1A', '{"ALL":["A1","B1","C1"]}');
INSERT INTO public.plans VALUES (2, 2, 1717246800, 1717250400, 'd52e35ce4c72f6dca4708721110f8e1f', 'full', 'split ALL into S1 and S2: load of ALL would be 3 %', '["load of S1 is 2.1 %, over 1.2 %: these sectors may no longer change","load of S2 is 2.1 %, over 1.2 %: these sectors may no longer change"]', false, '', '{"window":{"start":1717246800.0,"end":1717250400.0},"sectors":{"S1":{"monitoring":45.05,"coordination":30.0,"conflict":0.0,"load":0.020847222222222222,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null},"S2":{"monitoring":45.0,"coordination":30.0,"conflict":0.0,"load":0.020833333333333332,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":2,"handoffs":1,"floor":1,"overloaded":2,"imbalance":0.00033322225924699344,"aircraft_hours":0.5002777777777778,"moved":1.0,"transfers":0,"volumes":2,"corners":0,"excess":null,"shortage":null,"load_limit":0.012}', 'dab95c404e7f735b0d2dce661fc29ba9 505563d126b9df31f94db3dde02266cb 013eadb7d1b3086c8e2b038202b24840', 'first plan', 1717246800, true, NULL, NULL, NULL);
INSERT INTO public.plans VALUES (3, 2, 1717250400, 1717254000, '845789eae4e8a09e4868b4149df8ac27', 'full', 'merge S2 into S1: load will be at most 3 %', '[]', false, '', '{"window":{"start":1717250400.0,"end":1717254000.0},"sectors":{"S1":{"monitoring":90.05,"coordination":30.0,"conflict":0.0,"load":0.03334722222222222,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":1,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.5002777777777778,"moved":0.4997223764575236,"transfers":0,"volumes":1,"corners":0,"excess":null,"shortage":null,"load_limit":null}', 'dab95c404e7f735b0d2dce661fc29ba9 fccdfaa67f6b867d88965ba32dbff225 10418f5801fd00bc80471bf60b0434ad', 'first plan', 1717246800, true, NULL, NULL, NULL);
INSERT INTO public.plans VALUES (4, 3, 1717254000, 1717257600, 'b0615d290b9c1395d9f7a2bc610a10f8', 'full', 'split S1 by a wall to open S2; split S1 by a wall to open S3: 3 sectors are to be open', '[]', false, '', '{"window":{"start":1717254000.0,"end":1717257600.0},"sectors":{"S1":{"monitoring":30.05,"coordination":30.0,"conflict":0.0,"load":0.016680555555555556,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null},"S2":{"monitoring":30.0,"coordination":30.0,"conflict":0.0,"load":0.016666666666666666,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null},"S3":{"monitoring":30.0,"coordination":30.0,"conflict":0.0,"load":0.016666666666666666,"occupancy":1,"narrow":false,"overload_chance":null,"declared":null,"crowding_chance":null}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":3,"handoffs":2,"floor":1,"overloaded":0,"imbalance":0.000555401277422788,"aircraft_hours":0.5002777777777778,"moved":0.6662965019433648,"transfers":0,"volumes":3,"corners":0,"excess":null,"shortage":null,"load_limit":null}', 'dab95c404e7f735b0d2dce661fc29ba9 d1bca00294dae26fe865de687020c170 988f05412a7ceb8021f2fddcc3c948c4', 'first plan', 1717250400, true, NULL, NULL, NULL);
INSERT INTO public.revisions VALUES (1, 1717242600, 'host:12888:0c54b0', 1, '35096a1ad9672df14cf04d70f8cdeed8', 1, '[1]', 2);
INSERT INTO public.revisions VALUES (2, 1717246800, 'host:12888:55364a', 2, '9a31e90249d12f57634f57f1935a6d80', 2, '[2,3,4,5]', 7);
INSERT INTO public.revisions VALUES (3, 1717250400, 'host:12888:55364a', 2, '9a31e90249d12f57634f57f1935a6d80', 2, '[4,5]', 7);
INSERT INTO public.setups VALUES ('35096a1ad9672df14cf04d70f8cdeed8', '0.2.0', '{"input":{"columns":{"flight_id":null,"timestamp":null,"latitude":null,"longitude":null,"altitude":null,"waypoint":null},"altitude_unit":null,"date_order":null,"time_zone":"UTC","encoding":null,"drop_all_spikes":false,"airspace_name":null,"block_names":null,"level_unit":"FL","max_megabytes":2000.0,"max_points":30000000,"max_days":35.0},"workload":{"monitoring_seconds":3.0,"coordination_seconds":15.0,"conflict_seconds":60.0,"conflict_distance_nm":10.0,"conflict_height_ft":800.0},"limits":{"load":0.7,"occupancy":18,"imbalance":0.2,"published_imbalance":0.35,"quiet_load":0.35,"min_visit_seconds":60.0,"min_distance_nm":5.0,"min_sectors":1,"max_sectors":60,"min_open_minutes":60.0},"weights":{"sector_hour":50.0,"brief_sector":300.0,"new_shape":12.0,"known_shape":2.0,"opening":8.0,"overload":115.0,"imbalance":10.0,"violation":8.0,"near_vertex":0.5,"narrow":100.0,"handoff":1.0,"change":2.0,"moved_hour":9.0,"revised_hour":10.0,"flown_reentry":3.0,"volume":2.5,"corner":0.25},"planner":{"window_minutes":60,"fluid":false,"seed":0,"effort":1.0,"deadline_seconds":null,"threads":null,"redraw_gain":15.0},"graph":{"kind":"cells","flat":false,"blocks":"blocks.geojson","catalogue":"centre.toml","sliver_metres":500.0,"exact":false,"exact_effort":10.0,"strict":false},"uncertainty":{"enabled":false,"overload_chance":0.4,"errors":"assumed","far_minutes":180.0,"near_minutes":20.0,"far_time_error_minutes":15.0,"near_time_error_minutes":3.0,"sideways_error_nm":3.0,"wrong_level_share":0.15,"cancelled_share":0.02,"late_share":0.02,"remaining_conflict_share":0.6,"measured":[{"lead_minutes":20.0,"mean_lateness_minutes":0.4,"time_error_minutes":6.0,"usual_lateness_minutes":[-5.0,6.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.38,"cancelled_share":0.002,"late_share":0.002},{"lead_minutes":60.0,"mean_lateness_minutes":5.7,"time_error_minutes":21.0,"usual_lateness_minutes":[-15.0,38.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.45,"cancelled_share":0.007,"late_share":0.007},{"lead_minutes":180.0,"mean_lateness_minutes":16.0,"time_error_minutes":25.0,"usual_lateness_minutes":[-11.0,69.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.51,"cancelled_share":0.02,"late_share":0.02}]},"service":{"host":"127.0.0.1","port":8080,"private":false,"speed":1.0,"horizon_hours":0.5,"freeze_minutes":20.0,"stale_minutes":60.0,"retention_days":14.0,"deadline_seconds":120.0,"lease_seconds":4.0,"max_body_megabytes":256.0,"inbox":null,"inbox_settle_seconds":5.0,"feed_minutes":5.0,"feed_timeout_seconds":20.0}}', '6db121484da96e5ac530ec7d9a46cfda', '[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0]]]}]');
INSERT INTO public.setups VALUES ('9a31e90249d12f57634f57f1935a6d80', '0.2.0', '{"input":{"columns":{"flight_id":null,"timestamp":null,"latitude":null,"longitude":null,"altitude":null,"waypoint":null},"altitude_unit":null,"date_order":null,"time_zone":"UTC","encoding":null,"drop_all_spikes":false,"airspace_name":null,"block_names":null,"level_unit":"FL","max_megabytes":2000.0,"max_points":30000000,"max_days":35.0},"workload":{"monitoring_seconds":3.0,"coordination_seconds":15.0,"conflict_seconds":60.0,"conflict_distance_nm":10.0,"conflict_height_ft":800.0},"limits":{"load":0.6,"occupancy":12,"imbalance":0.2,"published_imbalance":0.35,"quiet_load":0.35,"min_visit_seconds":60.0,"min_distance_nm":5.0,"min_sectors":1,"max_sectors":60,"min_open_minutes":60.0},"weights":{"sector_hour":50.0,"brief_sector":300.0,"new_shape":12.0,"known_shape":2.0,"opening":8.0,"overload":115.0,"imbalance":10.0,"violation":8.0,"near_vertex":0.5,"narrow":100.0,"handoff":1.0,"change":2.0,"moved_hour":9.0,"revised_hour":10.0,"flown_reentry":3.0,"volume":2.5,"corner":0.25},"planner":{"window_minutes":60,"fluid":false,"seed":0,"effort":1.0,"deadline_seconds":null,"threads":null,"redraw_gain":15.0},"graph":{"kind":"cells","flat":false,"blocks":null,"catalogue":null,"sliver_metres":500.0,"exact":false,"exact_effort":10.0,"strict":false},"uncertainty":{"enabled":false,"overload_chance":0.4,"errors":"assumed","far_minutes":180.0,"near_minutes":20.0,"far_time_error_minutes":15.0,"near_time_error_minutes":3.0,"sideways_error_nm":3.0,"wrong_level_share":0.15,"cancelled_share":0.02,"late_share":0.02,"remaining_conflict_share":0.6,"measured":[{"lead_minutes":20.0,"mean_lateness_minutes":0.4,"time_error_minutes":6.0,"usual_lateness_minutes":[-5.0,6.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.38,"cancelled_share":0.002,"late_share":0.002},{"lead_minutes":60.0,"mean_lateness_minutes":5.7,"time_error_minutes":21.0,"usual_lateness_minutes":[-15.0,38.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.45,"cancelled_share":0.007,"late_share":0.007},{"lead_minutes":180.0,"mean_lateness_minutes":16.0,"time_error_minutes":25.0,"usual_lateness_minutes":[-11.0,69.0],"shared_share":0.05,"sideways_error_nm":3.8,"wrong_level_share":0.51,"cancelled_share":0.02,"late_share":0.02}]},"service":{"host":"127.0.0.1","port":8080,"private":false,"speed":1.0,"horizon_hours":2.0,"freeze_minutes":20.0,"stale_minutes":60.0,"retention_days":14.0,"deadline_seconds":120.0,"lease_seconds":4.0,"max_body_megabytes":256.0,"inbox":null,"inbox_settle_seconds":5.0,"feed_minutes":5.0,"feed_timeout_seconds":20.0}}', '6db121484da96e5ac530ec7d9a46cfda', '[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[1.3333333333333333,-1.0],[1.3333333333333333,1.0],[0.0,1.0],[0.0,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[1.3333333333333333,-1.0],[2.6666666666666665,-1.0],[2.6666666666666665,1.0],[1.3333333333333333,1.0],[1.3333333333333333,-1.0]]]},{"lower":200.0,"upper":400.0,"rings":[[[2.6666666666666665,-1.0],[4.0,-1.0],[4.0,1.0],[2.6666666666666665,1.0],[2.6666666666666665,-1.0]]]}]');
INSERT INTO public.tracks VALUES ('bbd703634c2825ef3b8b6c17a5afe994', 1717243440, '\x00000050c396d9410000008cc396d941000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f', NULL, '[["A1",0.0,240.0]]');
INSERT INTO public.tracks VALUES ('397ee800946f2fb917e55b6924f25b3d', 1717243500, '\x0000005fc396d9410000009bc396d941000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f', NULL, '[["A1",0.0,240.0]]');
INSERT INTO public.tracks VALUES ('f77c1a36b3d09c9d381486cf4ab91b8d', 1717243560, '\x0000006ec396d941000000aac396d941000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f', NULL, '[["A1",0.0,240.0]]');
INSERT INTO public.tracks VALUES ('383096790df1f939f5fa673e0f8423fe', 1717243620, '\x0000007dc396d941000000b9c396d941000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f000000000000f87f', NULL, '[["A1",0.0,240.0]]');
INSERT INTO public.tracks VALUES ('7e2cc327dfdeb9c1a6655c00b685838f', 1717249650, '\x000080f9c696d9410000809cc996d94100000000000000000000000000000000000000000000f0bf000000000000144000000000004cdd4000000000004cdd40', NULL, NULL);
INSERT INTO public.tracks VALUES ('0e160124d649aa06ce3017b4b8f91d4d', 1717253250, '\x0000807dca96d94100008020cd96d94100000000000000000000000000000000000000000000f0bf000000000000144000000000004cdd4000000000004cdd40', NULL, NULL);
INSERT INTO public.tracks VALUES ('f7588ef24b2b4ae85147b02066b8b10e', 1717256850, '\x00008001ce96d941000080a4d096d94100000000000000000000000000000000000000000000f0bf000000000000144000000000004cdd4000000000004cdd40', NULL, NULL);
SELECT pg_catalog.setval('public.ballast_id_seq', 1, false);
SELECT pg_catalog.setval('public.flights_id_seq', 7, true);
SELECT pg_catalog.setval('public.forecasts_id_seq', 2, true);
SELECT pg_catalog.setval('public.losses_id_seq', 1, false);
SELECT pg_catalog.setval('public.orders_id_seq', 5, true);
SELECT pg_catalog.setval('public.plans_id_seq', 4, true);
SELECT pg_catalog.setval('public.revisions_id_seq', 3, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.ballast
    ADD CONSTRAINT ballast_key PRIMARY KEY (id);
ALTER TABLE ONLY public.flights
    ADD CONSTRAINT flights_key PRIMARY KEY (id);
ALTER TABLE ONLY public.forecasts
    ADD CONSTRAINT forecasts_key PRIMARY KEY (id);
ALTER TABLE ONLY public.inputs
    ADD CONSTRAINT inputs_key PRIMARY KEY (id);
ALTER TABLE ONLY public.layouts
    ADD CONSTRAINT layouts_key PRIMARY KEY (digest);
ALTER TABLE ONLY public.lease
    ADD CONSTRAINT lease_key PRIMARY KEY (id);
ALTER TABLE ONLY public.losses
    ADD CONSTRAINT losses_key PRIMARY KEY (id);
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_key PRIMARY KEY (id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_key PRIMARY KEY (id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_key PRIMARY KEY (id);
ALTER TABLE ONLY public.setups
    ADD CONSTRAINT setups_key PRIMARY KEY (digest);
ALTER TABLE ONLY public.statements
    ADD CONSTRAINT statements_key PRIMARY KEY (ends, sector, event);
ALTER TABLE ONLY public.tracks
    ADD CONSTRAINT tracks_key PRIMARY KEY (digest);
ALTER TABLE ONLY public.unplanned
    ADD CONSTRAINT unplanned_key PRIMARY KEY (change);
CREATE INDEX flights_by_forecast ON public.flights USING btree (forecast);
CREATE INDEX flights_by_track ON public.flights USING btree (track);
CREATE INDEX flights_in_force ON public.flights USING btree (ends) WHERE (replaced_by IS NULL);
CREATE INDEX forecasts_by_expires ON public.forecasts USING btree (expires);
CREATE INDEX forecasts_by_issued ON public.forecasts USING btree (issued);
CREATE INDEX forecasts_by_outranked_by ON public.forecasts USING btree (outranked_by);
CREATE INDEX forecasts_by_received ON public.forecasts USING btree (received);
CREATE INDEX losses_by_forecast ON public.losses USING btree (forecast);
CREATE INDEX plans_by_ends ON public.plans USING btree (ends);
CREATE INDEX plans_by_layout ON public.plans USING btree (layout);
CREATE INDEX plans_by_revision ON public.plans USING btree (revision);
CREATE INDEX revisions_by_published ON public.revisions USING btree (published);
CREATE INDEX tracks_by_ends ON public.tracks USING btree (ends);
ALTER TABLE ONLY public.flights
    ADD CONSTRAINT flights_to_forecasts FOREIGN KEY (forecast) REFERENCES public.forecasts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.flights
    ADD CONSTRAINT flights_to_tracks FOREIGN KEY (track) REFERENCES public.tracks(digest);
ALTER TABLE ONLY public.losses
    ADD CONSTRAINT losses_to_forecasts FOREIGN KEY (forecast) REFERENCES public.forecasts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_to_layouts FOREIGN KEY (layout) REFERENCES public.layouts(digest);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_to_revisions FOREIGN KEY (revision) REFERENCES public.revisions(id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_to_setups FOREIGN KEY (setup) REFERENCES public.setups(digest);
