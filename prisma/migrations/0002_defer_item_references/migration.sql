-- An edit replaces the rows of the items that it changes, so references between items are checked at commit.
DO $$
DECLARE reference record;
BEGIN
  FOR reference IN
    SELECT conrelid::regclass AS owner, conname FROM pg_constraint
    WHERE contype = 'f' AND confdeltype = 'a'
      AND confrelid IN ('points'::regclass, 'links'::regclass, 'lines'::regclass, 'itineraries'::regclass)
  LOOP
    EXECUTE format('ALTER TABLE %s ALTER CONSTRAINT %I DEFERRABLE INITIALLY DEFERRED', reference.owner, reference.conname);
  END LOOP;
END $$;
