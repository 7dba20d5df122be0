CREATE TABLE "fiddles" (
	"short_code" text PRIMARY KEY NOT NULL,
	"digest" text NOT NULL,
	"content" text,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "recordings" (
	"run_id" text PRIMARY KEY NOT NULL,
	"short_code" text NOT NULL,
	"position" bigint GENERATED ALWAYS AS IDENTITY (sequence name "recordings_position_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1)
);
--> statement-breakpoint
CREATE TABLE "run_log_pages" (
	"run_id" text NOT NULL,
	"last_seq" integer NOT NULL,
	"events" "bytea" NOT NULL,
	CONSTRAINT "run_log_pages_run_id_last_seq_pk" PRIMARY KEY("run_id","last_seq")
);
--> statement-breakpoint
CREATE TABLE "runs" (
	"id" text PRIMARY KEY NOT NULL,
	"token_hash" text,
	"room_id" text,
	"private" boolean NOT NULL,
	"fiddle_digest" text NOT NULL,
	"result_key" text,
	"last_seq" integer NOT NULL,
	"ended_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "recordings" ADD CONSTRAINT "recordings_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "recordings" ADD CONSTRAINT "recordings_short_code_fiddles_short_code_fk" FOREIGN KEY ("short_code") REFERENCES "public"."fiddles"("short_code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "run_log_pages" ADD CONSTRAINT "run_log_pages_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "recordings_short_code_position_index" ON "recordings" USING btree ("short_code","position");--> statement-breakpoint
CREATE INDEX "runs_ended_at_index" ON "runs" USING btree ("ended_at");--> statement-breakpoint
CREATE INDEX "runs_result_key_index" ON "runs" USING btree ("result_key") WHERE "runs"."result_key" is not null;--> statement-breakpoint
CREATE INDEX "runs_room_id_ended_at_index" ON "runs" USING btree ("room_id","ended_at") WHERE "runs"."room_id" is not null;