CREATE TABLE "links" (
	"short_code" text NOT NULL,
	"token_hash" text NOT NULL,
	"run_id" text
);
--> statement-breakpoint
ALTER TABLE "fiddles" ADD COLUMN "permanent" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "recordings" ADD COLUMN "listed" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "recordings" ADD COLUMN "permanent" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "links" ADD CONSTRAINT "links_short_code_fiddles_short_code_fk" FOREIGN KEY ("short_code") REFERENCES "public"."fiddles"("short_code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "links" ADD CONSTRAINT "links_run_id_recordings_run_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."recordings"("run_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "links_short_code_token_hash_index" ON "links" USING btree ("short_code","token_hash");--> statement-breakpoint
CREATE INDEX "links_run_id_index" ON "links" USING btree ("run_id");
