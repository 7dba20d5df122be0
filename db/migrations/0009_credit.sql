CREATE TABLE "workshop_records" (
	"code" text NOT NULL,
	"person" text NOT NULL,
	"page" text NOT NULL,
	"run_error" text,
	"attempts" integer DEFAULT 0 NOT NULL,
	"last_answer" text,
	"last_failure" text,
	"partners" text,
	"passed_at" timestamp with time zone,
	CONSTRAINT "workshop_records_code_person_page_pk" PRIMARY KEY("code","person","page")
);
--> statement-breakpoint
ALTER TABLE "workshop_records" ADD CONSTRAINT "workshop_records_code_workshops_code_fk" FOREIGN KEY ("code") REFERENCES "public"."workshops"("code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
-- Each learner gets what the export gave them: a pass in either pad, else the pad they are in, else their own.
INSERT INTO "workshop_records" ("code", "person", "page", "run_error", "attempts", "last_answer", "last_failure", "passed_at")
SELECT DISTINCT ON (l."id", w."page") w."code", l."id", w."page", w."run_error", w."attempts", w."last_answer", w."last_failure", w."passed_at"
FROM "workshop_learners" l JOIN "workshop_work" w ON w."code" = l."code" AND w."pad" IN (l."pad", l."own_pad")
ORDER BY l."id", w."page", w."passed_at" IS NULL, w."pad" <> l."pad";--> statement-breakpoint
INSERT INTO "workshop_records" ("code", "person", "page", "run_error", "attempts", "last_answer", "last_failure", "passed_at")
SELECT "code", "pad", "page", "run_error", "attempts", "last_answer", "last_failure", "passed_at"
FROM "workshop_work" WHERE "pad" = 'trainer';--> statement-breakpoint
ALTER TABLE "workshop_work" DROP COLUMN "run_error";--> statement-breakpoint
ALTER TABLE "workshop_work" DROP COLUMN "attempts";--> statement-breakpoint
ALTER TABLE "workshop_work" DROP COLUMN "last_answer";--> statement-breakpoint
ALTER TABLE "workshop_work" DROP COLUMN "last_failure";--> statement-breakpoint
ALTER TABLE "workshop_work" DROP COLUMN "passed_at";--> statement-breakpoint
ALTER TABLE "workshop_votes" ADD COLUMN "round" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "workshops" ADD COLUMN "open_page" text;--> statement-breakpoint
ALTER TABLE "workshops" ADD COLUMN "steered_at" timestamp with time zone DEFAULT now() NOT NULL;--> statement-breakpoint
CREATE INDEX "workshops_open_page" ON "workshops" USING btree ("open_page");
