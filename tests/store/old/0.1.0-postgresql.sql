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
    replaced_by bigint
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
    covers_to double precision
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
    last_cycle json
);
CREATE TABLE public.orders (
    id bigint NOT NULL,
    kind text NOT NULL,
    daily boolean NOT NULL,
    starts double precision NOT NULL,
    ends double precision NOT NULL,
    given double precision NOT NULL,
    count integer,
    sectors json,
    withdrawn double precision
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
    replaced_by bigint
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
    orders json NOT NULL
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
CREATE TABLE public.tracks (
    digest text NOT NULL,
    ends double precision NOT NULL,
    points bytea NOT NULL,
    waypoints json
);
ALTER TABLE ONLY public.ballast ALTER COLUMN id SET DEFAULT nextval('public.ballast_id_seq'::regclass);
ALTER TABLE ONLY public.flights ALTER COLUMN id SET DEFAULT nextval('public.flights_id_seq'::regclass);
ALTER TABLE ONLY public.forecasts ALTER COLUMN id SET DEFAULT nextval('public.forecasts_id_seq'::regclass);
ALTER TABLE ONLY public.orders ALTER COLUMN id SET DEFAULT nextval('public.orders_id_seq'::regclass);
ALTER TABLE ONLY public.plans ALTER COLUMN id SET DEFAULT nextval('public.plans_id_seq'::regclass);
ALTER TABLE ONLY public.revisions ALTER COLUMN id SET DEFAULT nextval('public.revisions_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.flights VALUES (1, 1, 'A', 'fcd764418683f14bd7b86aa246b1e5df', 1717243350, 1717246050, 1717243800, 1717245600.001, 2);
INSERT INTO public.flights VALUES (2, 1, 'B', '88977e0dee139407590cb466c784602d', 1717246650, 1717249350, 1717247100, 1717248900.001, 2);
INSERT INTO public.flights VALUES (3, 1, 'C', '6e7e4057aa415f22d9e82ea532819161', 1717247100, 1717248900, 1717247550, 1717248450.001, 2);
INSERT INTO public.flights VALUES (4, 2, 'B', '88977e0dee139407590cb466c784602d', 1717246650, 1717249350, 1717247100, 1717248900.001, NULL);
INSERT INTO public.flights VALUES (5, 2, 'C', '6e7e4057aa415f22d9e82ea532819161', 1717247100, 1717248900, 1717247550, 1717248450.001, NULL);
INSERT INTO public.flights VALUES (6, 2, 'D', '2cd650db19457673fcb5a23facb1b0ec', 1717246750, 1717249450, 1717247200, 1717249000.001, NULL);
INSERT INTO public.flights VALUES (7, 3, 'A', 'fcd764418683f14bd7b86aa246b1e5df', 1717243350, 1717246050, 1717243800, 1717245600.001, 1);
INSERT INTO public.forecasts VALUES (1, 1717241400, 1717241400, 'api', 'b67e55c133178e21ae8480660363fe8f', 3, false, '44841e626d1f3fb9161fd6ba0d53381e', 1717250400, 1717243200, 1717250400, 1717243200, 1717250400);
INSERT INTO public.forecasts VALUES (2, 1717241700, 1717241700, 'api', '26870c9ee2e4b6792ab4f19c60743492', 3, false, '44841e626d1f3fb9161fd6ba0d53381e', 1717250400, 1717243200, 1717250400, 1717243200, 1717250400);
INSERT INTO public.forecasts VALUES (3, 1717241340, 1717241700.001, 'api', '24d758027240bf6c61b278bdf8958c3d', 1, true, '44841e626d1f3fb9161fd6ba0d53381e', 1717246050, NULL, NULL, NULL, NULL);
INSERT INTO public.inputs VALUES (1, 5);
INSERT INTO public.layouts VALUES ('8019dd88b6c2809eeddc8d20793408bb', '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[0.0,-1.0],[0.0,1.0],[4.0,1.0],[4.0,-1.0],[0.0,-1.0]]]}]}');
INSERT INTO public.layouts VALUES ('d52e35ce4c72f6dca4708721110f8e1f', '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}');
INSERT INTO public.lease VALUES (1, '', 1, 0, '{"at":1717241700.0,"seconds":0.2798207549999461,"solver_seconds":0.13547356200024296,"error":""}');
INSERT INTO public.orders VALUES (1, 'positions', true, 79200, 108000, 1717241400, 2, NULL, NULL);
INSERT INTO public.orders VALUES (2, 'lock', false, 1717246800, 1717250400, 1717241700, NULL, '{"S1":[{"lower":200.0,"upper":400.0,"rings":[[[2.0,-1.0],[2.0,1.0],[0.0,1.0],[0.0,-1.0],[2.0,-1.0]]]}],"S2":[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[2.0,1.0],[2.0,-1.0],[4.0,-1.0]]]}]}', NULL);
INSERT INTO public.plans VALUES (2, 1, 1717246800, 1717250400, '8019dd88b6c2809eeddc8d20793408bb', 'full', '', '[]', false, '1e7c0192a5e2fc4f', '{"window":{"start":1717246800.0,"end":1717250400.0},"sectors":{"S1":{"monitoring":135.1,"coordination":60.0,"conflict":60.0,"load":0.07086111111111111,"occupancy":2,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":2,"conflicts":1,"visits":2,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.7505555555555555,"moved":0.0,"transfers":0,"volumes":1,"corners":0}', '0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 1a8d4133dc819812aeb692184bf36050', 'first plan', 1717241400, true, 2);
INSERT INTO public.plans VALUES (1, 1, 1717243200, 1717246800, '8019dd88b6c2809eeddc8d20793408bb', 'full', '', '[]', false, 'a5ae7d6282b928d4', '{"window":{"start":1717243200.0,"end":1717246800.0},"sectors":{"S1":{"monitoring":90.05,"coordination":30.0,"conflict":0.0,"load":0.03334722222222222,"occupancy":1,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":1,"conflicts":0,"visits":1,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.5002777777777778,"moved":0.0,"transfers":0,"volumes":1,"corners":0}', '0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 8dd928565f984d4940ea1547fa9a627e', 'first plan', 1717241400, true, 2);
INSERT INTO public.plans VALUES (3, 1, 1717250400, 1717254000, '8019dd88b6c2809eeddc8d20793408bb', 'none', '', '[]', false, '', '{"window":{"start":1717250400.0,"end":1717254000.0},"sectors":{"S1":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":0,"conflicts":0,"visits":0,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.0,"moved":0.0,"transfers":0,"volumes":1,"corners":0}', '0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 f78ed62b19e823ba65192afe443abb36', 'first plan', 1717241400, true, 2);
INSERT INTO public.plans VALUES (4, 2, 1717243200, 1717246800, '8019dd88b6c2809eeddc8d20793408bb', 'full', '', '[]', false, '06c96b93cd0bb525', '{"window":{"start":1717243200.0,"end":1717246800.0},"sectors":{"S1":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":0,"conflicts":0,"visits":0,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.0,"moved":0.0,"transfers":0,"volumes":1,"corners":0}', '0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 c5cfaff3a333ca203f35954595e8335b', 'first plan', 1717241400, false, NULL);
INSERT INTO public.plans VALUES (5, 2, 1717246800, 1717250400, 'd52e35ce4c72f6dca4708721110f8e1f', 'full', 'split S1 by a wall to open S2: 2 sectors are to be open', '[]', false, '', '{"window":{"start":1717246800.0,"end":1717250400.0},"sectors":{"S1":{"monitoring":135.15,"coordination":90.0,"conflict":60.0,"load":0.07920833333333333,"occupancy":3,"narrow":false,"overload_chance":0.0},"S2":{"monitoring":90.0,"coordination":60.0,"conflict":0.0,"load":0.041666666666666664,"occupancy":2,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[{"kind":"near_boundary","flights":["B","C"],"sector":"S1","time":1717248000.0,"longitude":1.9999999999999996,"latitude":0.0,"level":300.0}],"flights":3,"conflicts":1,"visits":5,"handoffs":2,"floor":1,"overloaded":0,"imbalance":0.31058255773871074,"aircraft_hours":1.2508333333333332,"moved":0.39973351099267157,"transfers":0,"volumes":2,"corners":0}', '0841c7ad17c4828458aaead01b15e0f7 df9278bd85f0fc89ae6c7782c7cd10fa e9bf7ff64d5667fd9a33e23848c0ee80', 'locked by the supervisor; split S1 by a wall to open S2: 2 sectors are to be open', 1717241700, true, NULL);
INSERT INTO public.plans VALUES (6, 2, 1717250400, 1717254000, 'd52e35ce4c72f6dca4708721110f8e1f', 'none', '', '[]', false, '', '{"window":{"start":1717250400.0,"end":1717254000.0},"sectors":{"S1":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0},"S2":{"monitoring":0.0,"coordination":0.0,"conflict":0.0,"load":0.0,"occupancy":0,"narrow":false,"overload_chance":0.0}},"faults":[],"violations":[],"flights":0,"conflicts":0,"visits":0,"handoffs":0,"floor":1,"overloaded":0,"imbalance":0.0,"aircraft_hours":0.0,"moved":0.0,"transfers":0,"volumes":2,"corners":0}', '0841c7ad17c4828458aaead01b15e0f7 613258520c6aee9a0bd66dd7a2c855e8 f78ed62b19e823ba65192afe443abb36', 'with no forecast, it follows the window before; split S1 by a wall to open S2: 2 sectors are to be open', 1717241700, true, NULL);
INSERT INTO public.revisions VALUES (1, 1717241400, 'fixture:1:000000', 1, 'faf510afe4a28dba9b9053ba6969709f', 1, '[1]');
INSERT INTO public.revisions VALUES (2, 1717241700, 'fixture:1:000000', 1, 'faf510afe4a28dba9b9053ba6969709f', 2, '[1,2]');
INSERT INTO public.setups VALUES ('faf510afe4a28dba9b9053ba6969709f', '0.1.0', '{"input":{"columns":{"flight_id":null,"timestamp":null,"latitude":null,"longitude":null,"altitude":null,"waypoint":null},"altitude_unit":null,"date_order":null,"time_zone":"UTC","encoding":null,"drop_all_spikes":false,"airspace_name":null,"level_unit":"FL","max_megabytes":2000.0,"max_points":30000000,"max_days":35.0},"workload":{"monitoring_seconds":3.0,"coordination_seconds":15.0,"conflict_seconds":60.0,"conflict_distance_nm":10.0,"conflict_height_ft":800.0},"limits":{"load":0.7,"occupancy":18,"imbalance":0.2,"published_imbalance":0.35,"quiet_load":0.35,"min_visit_seconds":60.0,"min_distance_nm":5.0,"min_sectors":1,"max_sectors":60,"min_open_minutes":60.0},"weights":{"sector_hour":40.0,"brief_sector":80.0,"violation":5.0,"near_vertex":0.5,"narrow":100.0,"handoff":1.0,"moved_hour":2.0,"revised_hour":4.0,"flown_reentry":3.0,"volume":1.5,"corner":0.25},"planner":{"window_minutes":60,"seed":0,"effort":0.05,"deadline_seconds":null,"threads":null,"redraw_gain":15.0},"graph":{"kind":"cells","flat":false,"blocks":null,"catalogue":null,"sliver_metres":500.0,"exact":false,"exact_effort":10.0,"strict":false},"uncertainty":{"enabled":true,"overload_chance":0.1,"far_minutes":180.0,"near_minutes":20.0,"far_time_error_minutes":15.0,"near_time_error_minutes":3.0,"wrong_level_share":0.15,"cancelled_share":0.02,"late_share":0.02,"remaining_conflict_share":0.7,"outcomes":4},"service":{"host":"127.0.0.1","port":8080,"private":false,"speed":1.0,"horizon_hours":3.0,"freeze_minutes":20.0,"stale_minutes":60.0,"retention_days":14.0,"deadline_seconds":120.0,"lease_seconds":4.0,"max_body_megabytes":256.0,"inbox":null,"inbox_settle_seconds":5.0,"feed_minutes":5.0,"feed_timeout_seconds":20.0}}', '44841e626d1f3fb9161fd6ba0d53381e', '[{"lower":200.0,"upper":400.0,"rings":[[[4.0,-1.0],[4.0,1.0],[0.0,1.0],[0.0,-1.0],[4.0,-1.0]]]}]');
INSERT INTO public.tracks VALUES ('fcd764418683f14bd7b86aa246b1e5df', 1717246050, '\x00008075c396d94100008018c696d94100000000000000000000000000000000000000000000f0bf000000000000144000000000004cdd4000000000004cdd40', '["WEST","EAST"]');
INSERT INTO public.tracks VALUES ('88977e0dee139407590cb466c784602d', 1717249350, '\x000080aec696d94100008051c996d94100000000000000000000000000000000000000000000f0bf000000000000144000000000004cdd4000000000004cdd40', NULL);
INSERT INTO public.tracks VALUES ('6e7e4057aa415f22d9e82ea532819161', 1717248900, '\x0000001fc796d941000000e1c896d94100000000000000c000000000000000400000000000000040000000000000004000000000004cdd4000000000004cdd40', NULL);
INSERT INTO public.tracks VALUES ('2cd650db19457673fcb5a23facb1b0ec', 1717249450, '\x000080c7c696d9410000806ac996d94100000000000000000000000000000000000000000000f0bf0000000000001440000000000017e140000000000017e140', NULL);
SELECT pg_catalog.setval('public.ballast_id_seq', 1, false);
SELECT pg_catalog.setval('public.flights_id_seq', 7, true);
SELECT pg_catalog.setval('public.forecasts_id_seq', 3, true);
SELECT pg_catalog.setval('public.orders_id_seq', 2, true);
SELECT pg_catalog.setval('public.plans_id_seq', 6, true);
SELECT pg_catalog.setval('public.revisions_id_seq', 2, true);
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
ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_key PRIMARY KEY (id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_key PRIMARY KEY (id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_key PRIMARY KEY (id);
ALTER TABLE ONLY public.setups
    ADD CONSTRAINT setups_key PRIMARY KEY (digest);
ALTER TABLE ONLY public.tracks
    ADD CONSTRAINT tracks_key PRIMARY KEY (digest);
CREATE INDEX flights_by_forecast ON public.flights USING btree (forecast);
CREATE INDEX flights_by_track ON public.flights USING btree (track);
CREATE INDEX flights_in_force ON public.flights USING btree (ends) WHERE (replaced_by IS NULL);
CREATE INDEX forecasts_by_expires ON public.forecasts USING btree (expires);
CREATE INDEX forecasts_by_issued ON public.forecasts USING btree (issued);
CREATE INDEX forecasts_by_received ON public.forecasts USING btree (received);
CREATE INDEX plans_by_ends ON public.plans USING btree (ends);
CREATE INDEX plans_by_layout ON public.plans USING btree (layout);
CREATE INDEX plans_by_revision ON public.plans USING btree (revision);
CREATE INDEX revisions_by_published ON public.revisions USING btree (published);
CREATE INDEX tracks_by_ends ON public.tracks USING btree (ends);
ALTER TABLE ONLY public.flights
    ADD CONSTRAINT flights_to_forecasts FOREIGN KEY (forecast) REFERENCES public.forecasts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.flights
    ADD CONSTRAINT flights_to_tracks FOREIGN KEY (track) REFERENCES public.tracks(digest);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_to_layouts FOREIGN KEY (layout) REFERENCES public.layouts(digest);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_to_revisions FOREIGN KEY (revision) REFERENCES public.revisions(id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_to_setups FOREIGN KEY (setup) REFERENCES public.setups(digest);
