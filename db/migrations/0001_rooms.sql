CREATE TABLE "room_updates" (
	"room_id" text NOT NULL,
	"revision" bigint NOT NULL,
	"update" "bytea" NOT NULL,
	CONSTRAINT "room_updates_room_id_revision_pk" PRIMARY KEY("room_id","revision")
);
--> statement-breakpoint
CREATE TABLE "room_versions" (
	"room_id" text NOT NULL,
	"number" integer NOT NULL,
	"run_id" text,
	"by" text,
	"fiddle" text NOT NULL,
	"mode" text NOT NULL,
	"excerpt" text NOT NULL,
	"request_digest" text,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "room_versions_room_id_number_pk" PRIMARY KEY("room_id","number")
);
--> statement-breakpoint
CREATE TABLE "rooms" (
	"id" text PRIMARY KEY NOT NULL,
	"access" text NOT NULL,
	"revision" bigint NOT NULL,
	"owner" text,
	"priority" text DEFAULT 'normal' NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "room_updates" ADD CONSTRAINT "room_updates_room_id_rooms_id_fk" FOREIGN KEY ("room_id") REFERENCES "public"."rooms"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "room_versions" ADD CONSTRAINT "room_versions_room_id_rooms_id_fk" FOREIGN KEY ("room_id") REFERENCES "public"."rooms"("id") ON DELETE cascade ON UPDATE no action;