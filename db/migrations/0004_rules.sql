CREATE TABLE "rules" (
	"id" text PRIMARY KEY NOT NULL,
	"room_id" text NOT NULL,
	"position" bigint GENERATED ALWAYS AS IDENTITY (sequence name "rules_position_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"name" text NOT NULL,
	"sql" text NOT NULL,
	"from" text NOT NULL,
	"run_id" text NOT NULL,
	"epoch" text,
	"started_at" bigint NOT NULL,
	"first_event" bigint NOT NULL,
	"cleared_seq" integer NOT NULL,
	"ending" text
);
--> statement-breakpoint
CREATE TABLE "streams" (
	"room_id" text PRIMARY KEY NOT NULL,
	"table" text NOT NULL,
	"running" boolean NOT NULL,
	"events_per_second" double precision NOT NULL
);
--> statement-breakpoint
ALTER TABLE "rules" ADD CONSTRAINT "rules_room_id_streams_room_id_fk" FOREIGN KEY ("room_id") REFERENCES "public"."streams"("room_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "streams" ADD CONSTRAINT "streams_room_id_rooms_id_fk" FOREIGN KEY ("room_id") REFERENCES "public"."rooms"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "rules_room_id_index" ON "rules" USING btree ("room_id");