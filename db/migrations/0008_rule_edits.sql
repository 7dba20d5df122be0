CREATE TABLE "deleted_rules" (
	"position" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "deleted_rules_position_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"room_id" text NOT NULL,
	"name" text NOT NULL,
	"sql" text NOT NULL,
	"from" text NOT NULL,
	"deleted_at" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "past_streams" (
	"epoch" text PRIMARY KEY NOT NULL,
	"room_id" text NOT NULL,
	"ended_at" bigint NOT NULL,
	"settings" text NOT NULL,
	"rules" text NOT NULL
);
--> statement-breakpoint
ALTER TABLE "rules" ADD COLUMN "cleared_count" bigint;--> statement-breakpoint
ALTER TABLE "rules" ADD COLUMN "after_loss" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "streams" ADD COLUMN "begun" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "streams" ADD COLUMN "restart" text;--> statement-breakpoint
ALTER TABLE "deleted_rules" ADD CONSTRAINT "deleted_rules_room_id_streams_room_id_fk" FOREIGN KEY ("room_id") REFERENCES "public"."streams"("room_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "past_streams" ADD CONSTRAINT "past_streams_room_id_streams_room_id_fk" FOREIGN KEY ("room_id") REFERENCES "public"."streams"("room_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "deleted_rules_room_id_index" ON "deleted_rules" USING btree ("room_id");--> statement-breakpoint
CREATE INDEX "past_streams_room_id_index" ON "past_streams" USING btree ("room_id");--> statement-breakpoint
UPDATE "streams" SET "begun" = true WHERE NOT EXISTS (SELECT 1 FROM "rules" WHERE "rules"."room_id" = "streams"."room_id" AND "rules"."epoch" IS NULL);
