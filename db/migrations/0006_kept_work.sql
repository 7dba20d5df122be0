ALTER TABLE "room_versions" ADD COLUMN "selection" boolean DEFAULT false NOT NULL;
