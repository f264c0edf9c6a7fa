-- Format 1. Times are seconds of the service day, lengths metres, energy watt-hours and
-- power watts. `n` numbers a result's rows from 0, and `day` is the n of a kind of day.
-- A released migration is never edited: a change of schema is a new file.

CREATE TABLE result (
  id          INTEGER PRIMARY KEY AUTOINCREMENT,
  stage       TEXT NOT NULL, -- feed, tables, network, plan or checkpoint
  fingerprint TEXT NOT NULL,
  made_at     TEXT NOT NULL,
  is_current  INTEGER NOT NULL
);

CREATE TABLE input_file (
  path TEXT PRIMARY KEY, stamp TEXT NOT NULL, sha256 TEXT NOT NULL
);

CREATE TABLE last_scenario (
  id INTEGER PRIMARY KEY CHECK (id = 1), json TEXT NOT NULL
);

CREATE TABLE notice (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, day INTEGER, n INTEGER,
  code TEXT, severity TEXT, file TEXT, line INTEGER, field TEXT, value TEXT, message TEXT, remedy TEXT, more INTEGER,
  PRIMARY KEY (result, day, n)
) WITHOUT ROWID;

-- Large values in parts: the source feed as a zip, and the deadheads' lines.
CREATE TABLE attachment (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER, data BLOB,
  PRIMARY KEY (result, n)
);

-- The feed.

CREATE TABLE feed (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER, agency TEXT, block_prefix TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE stop (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  stop_id TEXT, name TEXT, parent TEXT, lat REAL, lon REAL,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE route (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  route_id TEXT, short_name TEXT, long_name TEXT, type INTEGER, color TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

-- A network holds only the patterns that it changed.
CREATE TABLE pattern (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  pattern INTEGER, stops TEXT, shaped INTEGER, metres INTEGER, source TEXT, line BLOB,
  PRIMARY KEY (result, n)
);

CREATE TABLE service_day (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  date TEXT, dates TEXT, links TEXT,
  PRIMARY KEY (result, n)
);

CREATE TABLE trip (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, day INTEGER, n INTEGER,
  trip_id TEXT, route_id TEXT, from_id TEXT, to_id TEXT, start_s INTEGER, end_s INTEGER, metres INTEGER,
  wh INTEGER, has_wh INTEGER, pattern INTEGER, template TEXT, service_id TEXT, block_id TEXT, headsign TEXT,
  PRIMARY KEY (result, day, n)
) WITHOUT ROWID;

CREATE TABLE left_out (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  trip_id TEXT, route_id TEXT, code TEXT, reason TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

-- The user's tables.

CREATE TABLE depot (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  depot_id TEXT, name TEXT, lat REAL, lon REAL, capacity INTEGER, routes TEXT, vehicles TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE charger (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  charger_id TEXT, name TEXT, at TEXT, lat REAL, lon REAL, watts INTEGER, plugs INTEGER, grid_watts INTEGER, open TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

-- The deadhead table in pieces of some thousand rows. `from_ids` and `to_ids` are JSON
-- arrays, and `cells` is as in deadhead_row.
CREATE TABLE given_deadhead (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  from_ids TEXT, to_ids TEXT, cells TEXT,
  PRIMARY KEY (result, n)
);

CREATE TABLE trip_energy (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  trip_id TEXT, route_id TEXT, kwh REAL, per_km INTEGER,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE vehicle (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  vehicle_id TEXT, name TEXT, diesel INTEGER, battery_wh INTEGER, ageing REAL, min_soc REAL, max_soc REAL,
  kwh_per_km REAL, auxiliary_watts INTEGER, max_watts INTEGER, curve TEXT, charge_loss REAL,
  count INTEGER, cost REAL, routes TEXT, chargers TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE tariff (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  periods TEXT, demand_charge REAL,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

-- The network.

CREATE TABLE place (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  place_id TEXT, name TEXT, kind TEXT, parent TEXT, lat REAL, lon REAL,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

-- One row for each origin, since a row for each pair is slow with a million pairs:
-- `cells` is a JSON array with [seconds, metres, source] or [seconds, metres, source, wh]
-- for each place.
CREATE TABLE deadhead_row (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER, origin INTEGER, cells TEXT,
  PRIMARY KEY (result, n)
);

-- Plans and checkpoints.

CREATE TABLE solution (
  result INTEGER PRIMARY KEY REFERENCES result ON DELETE CASCADE,
  feed INTEGER NOT NULL, tables INTEGER NOT NULL, network INTEGER NOT NULL, scenario TEXT
);

CREATE TABLE day_plan (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  diesel_bound INTEGER, lower_bound INTEGER, bound_source TEXT, deadhead_bound_metres INTEGER,
  method TEXT, elapsed_ns INTEGER, time_to_fleet_ns INTEGER, stopped TEXT, method_bound REAL,
  limits TEXT, reduction TEXT, night TEXT, bill TEXT,
  PRIMARY KEY (result, n)
);

CREATE TABLE block (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, day INTEGER, n INTEGER,
  block_id TEXT, depot_id TEXT, vehicle_id TEXT,
  PRIMARY KEY (result, day, n)
) WITHOUT ROWID;

CREATE TABLE step (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, day INTEGER, n INTEGER,
  block INTEGER, seq INTEGER, kind TEXT, trip_id TEXT, from_id TEXT, to_id TEXT, start_s INTEGER, end_s INTEGER,
  metres INTEGER, wh_start INTEGER, wh_end INTEGER, charger_id TEXT, plug INTEGER, watts INTEGER, night INTEGER,
  PRIMARY KEY (result, day, n)
) WITHOUT ROWID;

CREATE TABLE unserved_trip (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, day INTEGER, n INTEGER,
  trip_id TEXT, needs_wh INTEGER, has_wh INTEGER, reason TEXT, remedy TEXT,
  PRIMARY KEY (result, day, n)
) WITHOUT ROWID;

-- Views for people. Those of the inputs show the current result of their stage, and
-- those of the plan show the last finished plan.

CREATE VIEW stages AS
SELECT stage, id AS result, fingerprint, made_at FROM result WHERE is_current;

CREATE VIEW stops AS
SELECT stop_id, name, nullif(parent, '') AS parent_station, lat, lon FROM stop JOIN stages USING (result);

CREATE VIEW routes AS
SELECT route_id, short_name, long_name, type FROM route JOIN stages USING (result);

CREATE VIEW trips AS
SELECT d.date, t.trip_id, t.route_id, t.from_id, t.to_id, CLOCK(t.start_s) AS start, CLOCK(t.end_s) AS "end",
  t.metres / 1000.0 AS km, nullif(t.block_id, '') AS feed_block_id, t.start_s, t.end_s
FROM trip t JOIN stages USING (result) JOIN service_day d ON d.result = t.result AND d.n = t.day;

CREATE VIEW depots AS
SELECT depot_id, name, lat, lon, nullif(capacity, 0) AS capacity FROM depot JOIN stages USING (result);

CREATE VIEW chargers AS
SELECT charger_id, name, nullif(at, '') AS at, lat, lon, watts / 1000.0 AS power_kw, plugs,
  nullif(grid_watts, 0) / 1000.0 AS grid_kw
FROM charger JOIN stages USING (result);

CREATE VIEW places AS
SELECT place_id, name, kind, lat, lon FROM place JOIN stages USING (result);

CREATE VIEW deadheads AS
SELECT a.place_id AS from_id, b.place_id AS to_id,
  json_extract(c.value, '$[0]') / 60.0 AS minutes, json_extract(c.value, '$[1]') / 1000.0 AS km,
  json_extract(c.value, '$[3]') / 1000.0 AS kwh,
  CASE json_extract(c.value, '$[2]') WHEN 1 THEN 'table' WHEN 2 THEN 'same-place' WHEN 3 THEN 'roads'
    WHEN 4 THEN 'shapes' WHEN 5 THEN 'straight' END AS source
FROM stages s CROSS JOIN place a ON a.result = s.result
  CROSS JOIN deadhead_row r ON r.result = a.result AND r.n = a.n
  CROSS JOIN json_each(r.cells) c CROSS JOIN place b ON b.result = a.result AND b.n = c.key;

CREATE VIEW plans AS
SELECT d.date, (SELECT count(*) FROM block b WHERE b.result = p.result AND b.day = p.n) AS buses,
  p.lower_bound, p.diesel_bound, p.bound_source, p.method, p.elapsed_ns / 1e9 AS seconds, p.stopped,
  json_extract(p.limits, '$.Summary') AS limits, p.result, p.n AS day
FROM day_plan p JOIN stages s USING (result) JOIN solution u USING (result)
  JOIN service_day d ON d.result = u.feed AND d.n = p.n
WHERE s.stage = 'plan';

CREATE VIEW blocks AS
SELECT p.date, b.block_id, s.seq, s.kind, nullif(s.trip_id, '') AS trip_id, s.from_id, s.to_id,
  CLOCK(s.start_s) AS start, CLOCK(s.end_s) AS "end", s.metres / 1000.0 AS km,
  s.wh_start / 1000.0 AS kwh_start, s.wh_end / 1000.0 AS kwh_end, b.depot_id, b.vehicle_id, s.start_s, s.end_s
FROM plans p JOIN step s USING (result, day) JOIN block b ON b.result = s.result AND b.day = s.day AND b.n = s.block;

CREATE VIEW charging AS
SELECT p.date, b.block_id, s.charger_id, s.plug, CLOCK(s.start_s) AS start, CLOCK(s.end_s) AS "end",
  (s.wh_end - s.wh_start) / 1000.0 AS kwh, s.watts / 1000.0 AS kw, s.night, s.start_s, s.end_s
FROM plans p JOIN step s USING (result, day) JOIN block b ON b.result = s.result AND b.day = s.day AND b.n = s.block
WHERE s.kind = 'charge';

CREATE VIEW unserved AS
SELECT p.date, u.trip_id, u.needs_wh / 1000.0 AS needs_kwh, u.has_wh / 1000.0 AS has_kwh, u.reason, u.remedy
FROM plans p JOIN unserved_trip u USING (result, day);

CREATE VIEW peripheral_terminals AS
SELECT p.date, t.value AS place_id
FROM plans p JOIN day_plan d ON d.result = p.result AND d.n = p.day, json_each(d.reduction, '$.Terminals') t
WHERE t.value IS NOT NULL;

CREATE VIEW merges AS
SELECT p.date, m.key + 1 AS merge, t.key + 1 AS seq, t.value AS trip_id
FROM plans p JOIN day_plan d ON d.result = p.result AND d.n = p.day,
  json_each(d.reduction, '$.Merges') m, json_each(m.value) t;

CREATE VIEW notices AS
SELECT stage, code, severity, nullif(file, '') AS file, nullif(line, 0) AS line, field, value, message, remedy, more
FROM notice JOIN stages USING (result) WHERE stage <> 'checkpoint';
