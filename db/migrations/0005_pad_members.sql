ALTER TABLE "workshop_work" DROP COLUMN "edit_token";--> statement-breakpoint
ALTER TABLE "workshop_work" DROP COLUMN "view_token";