-- Format 2 knows the operator of each route, the feed's time zone and code page, how long a trip
-- stands at its last stop, which trips belong to the next service day, which chargers share a grid
-- connection, the terminals and locks tables, and a plan's bound on cost, its changes to given blocks
-- and what its method did. It also has hills, temperatures, observed times, and what has been bought.

ALTER TABLE feed ADD COLUMN timezone TEXT NOT NULL DEFAULT '';
ALTER TABLE feed ADD COLUMN encoding TEXT NOT NULL DEFAULT '';

ALTER TABLE route ADD COLUMN agency_id TEXT NOT NULL DEFAULT '';
ALTER TABLE route ADD COLUMN agency_name TEXT NOT NULL DEFAULT '';

ALTER TABLE trip ADD COLUMN dwell_s INTEGER NOT NULL DEFAULT 0;
ALTER TABLE trip ADD COLUMN next_day INTEGER NOT NULL DEFAULT 0;

ALTER TABLE charger ADD COLUMN site TEXT NOT NULL DEFAULT '';
ALTER TABLE charger ADD COLUMN site_grid_watts INTEGER NOT NULL DEFAULT 0;
ALTER TABLE charger ADD COLUMN status TEXT NOT NULL DEFAULT '';
ALTER TABLE charger ADD COLUMN site_cost REAL NOT NULL DEFAULT 0;
ALTER TABLE charger ADD COLUMN has_site_cost INTEGER NOT NULL DEFAULT 0;
ALTER TABLE vehicle ADD COLUMN status TEXT NOT NULL DEFAULT '';

ALTER TABLE day_plan ADD COLUMN cost_bound REAL NOT NULL DEFAULT 0;
ALTER TABLE day_plan ADD COLUMN changes TEXT NOT NULL DEFAULT 'null';
ALTER TABLE day_plan ADD COLUMN as_published INTEGER NOT NULL DEFAULT 0;
ALTER TABLE day_plan ADD COLUMN found_by TEXT NOT NULL DEFAULT '';
ALTER TABLE day_plan ADD COLUMN method_stats TEXT NOT NULL DEFAULT '{}';

CREATE TABLE terminal (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  stop_id TEXT, buses INTEGER,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE peripheral_stop (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  stop_id TEXT, peripheral INTEGER,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE lock (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  date INTEGER, trip_id TEXT, block_id TEXT, depot_id TEXT, vehicle_id TEXT, next_trip_id TEXT, never INTEGER,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

-- Hills, the energy model, the weather and observed running times. `hills` is the JSON array of model.Hills:
-- climb and descent in metres, and for each of two waypoints its thousandths of the way, climb and descent.

ALTER TABLE pattern ADD COLUMN hills TEXT NOT NULL DEFAULT '[]';
ALTER TABLE deadhead_row ADD COLUMN hills TEXT NOT NULL DEFAULT '[]'; -- one such array for each place, or none

ALTER TABLE vehicle ADD COLUMN climb_wh_per_m REAL NOT NULL DEFAULT 0;
ALTER TABLE vehicle ADD COLUMN recovery_wh_per_m REAL NOT NULL DEFAULT 0;
ALTER TABLE vehicle ADD COLUMN climate TEXT NOT NULL DEFAULT '{}';

CREATE TABLE temperature (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER, by_hour TEXT,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE TABLE observed_trip (
  result INTEGER NOT NULL REFERENCES result ON DELETE CASCADE, n INTEGER,
  date TEXT, trip_id TEXT, start_s INTEGER, end_s INTEGER,
  PRIMARY KEY (result, n)
) WITHOUT ROWID;

CREATE VIEW trip_hills AS
SELECT d.date, t.trip_id, t.route_id,
  json_extract(p.hills, '$[0]') AS climb_m, json_extract(p.hills, '$[1]') AS descent_m
FROM trip t JOIN stages USING (result) JOIN service_day d ON d.result = t.result AND d.n = t.day
  JOIN stages s ON s.stage = 'network' JOIN pattern p ON p.result = s.result AND p.pattern = t.pattern
WHERE p.hills <> '[]';

CREATE VIEW deadhead_hills AS
SELECT a.place_id AS from_id, b.place_id AS to_id,
  coalesce(json_extract(c.value, '$[0]'), 0) AS climb_m, coalesce(json_extract(c.value, '$[1]'), 0) AS descent_m
FROM stages s CROSS JOIN place a ON a.result = s.result
  CROSS JOIN deadhead_row r ON r.result = a.result AND r.n = a.n
  CROSS JOIN json_each(r.hills) c CROSS JOIN place b ON b.result = a.result AND b.n = c.key;
