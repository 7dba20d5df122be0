CREATE TABLE "answer_keys" (
	"digest" text PRIMARY KEY NOT NULL,
	"answer" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "exercises" (
	"id" text PRIMARY KEY NOT NULL,
	"token_hash" text NOT NULL,
	"exercise" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "lessons" (
	"id" text PRIMARY KEY NOT NULL,
	"token_hash" text NOT NULL,
	"markdown" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "workshop_fiddles" (
	"code" text NOT NULL,
	"number" integer NOT NULL,
	"fiddle" text NOT NULL,
	CONSTRAINT "workshop_fiddles_code_number_pk" PRIMARY KEY("code","number")
);
--> statement-breakpoint
CREATE TABLE "workshop_learners" (
	"id" text PRIMARY KEY NOT NULL,
	"code" text NOT NULL,
	"token_hash" text NOT NULL,
	"name" text NOT NULL,
	"own_pad" text NOT NULL,
	"pad" text NOT NULL,
	"page" text,
	"hand_raised_at" timestamp with time zone,
	"seen_at" timestamp with time zone,
	"joined_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "workshop_learners_token" UNIQUE("token_hash"),
	CONSTRAINT "workshop_learners_own_pad" UNIQUE("code","own_pad")
);
--> statement-breakpoint
CREATE TABLE "workshop_votes" (
	"code" text NOT NULL,
	"learner_id" text NOT NULL,
	"page" text NOT NULL,
	"choice" integer NOT NULL,
	CONSTRAINT "workshop_votes_code_learner_id_page_pk" PRIMARY KEY("code","learner_id","page")
);
--> statement-breakpoint
CREATE TABLE "workshop_work" (
	"code" text NOT NULL,
	"pad" text NOT NULL,
	"page" text NOT NULL,
	"room_id" text NOT NULL,
	"edit_token" text NOT NULL,
	"view_token" text NOT NULL,
	"run_id" text,
	"run_error" text,
	"attempts" integer DEFAULT 0 NOT NULL,
	"last_answer" text,
	"last_failure" text,
	"passed_at" timestamp with time zone,
	CONSTRAINT "workshop_work_code_pad_page_pk" PRIMARY KEY("code","pad","page")
);
--> statement-breakpoint
CREATE TABLE "workshops" (
	"code" text PRIMARY KEY NOT NULL,
	"token_hash" text NOT NULL,
	"state" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "workshop_fiddles" ADD CONSTRAINT "workshop_fiddles_code_workshops_code_fk" FOREIGN KEY ("code") REFERENCES "public"."workshops"("code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "workshop_learners" ADD CONSTRAINT "workshop_learners_code_workshops_code_fk" FOREIGN KEY ("code") REFERENCES "public"."workshops"("code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "workshop_votes" ADD CONSTRAINT "workshop_votes_code_workshops_code_fk" FOREIGN KEY ("code") REFERENCES "public"."workshops"("code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "workshop_votes" ADD CONSTRAINT "workshop_votes_learner_id_workshop_learners_id_fk" FOREIGN KEY ("learner_id") REFERENCES "public"."workshop_learners"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "workshop_work" ADD CONSTRAINT "workshop_work_code_workshops_code_fk" FOREIGN KEY ("code") REFERENCES "public"."workshops"("code") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "workshop_work_room" ON "workshop_work" USING btree ("room_id");