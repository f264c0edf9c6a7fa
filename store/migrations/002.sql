-- Format 2 knows the operator of each route, the feed's time zone and code page, how long a trip
-- stands at its last stop, which trips belong to the next service day, which chargers share a grid
-- connection, the terminals and locks tables, and a plan's bound on cost, its changes to given blocks
-- and what its method did.

ALTER TABLE feed ADD COLUMN timezone TEXT NOT NULL DEFAULT '';
ALTER TABLE feed ADD COLUMN encoding TEXT NOT NULL DEFAULT '';

ALTER TABLE route ADD COLUMN agency_id TEXT NOT NULL DEFAULT '';
ALTER TABLE route ADD COLUMN agency_name TEXT NOT NULL DEFAULT '';

ALTER TABLE trip ADD COLUMN dwell_s INTEGER NOT NULL DEFAULT 0;
ALTER TABLE trip ADD COLUMN next_day INTEGER NOT NULL DEFAULT 0;

ALTER TABLE charger ADD COLUMN site TEXT NOT NULL DEFAULT '';
ALTER TABLE charger ADD COLUMN site_grid_watts INTEGER NOT NULL DEFAULT 0;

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
