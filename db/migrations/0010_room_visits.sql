ALTER TABLE "rooms" ADD COLUMN "visited_at" timestamp with time zone DEFAULT now() NOT NULL;
