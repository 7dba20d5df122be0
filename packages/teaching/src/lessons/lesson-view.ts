import { fiddleSchema, modeSchema } from '@streamfiddle/core/fiddles';
import { z } from 'zod';
import { comparisonSchema } from '../exercises/exercise';
import { resultViewSchema, type Lesson, type Page } from './lesson';

const pageOutlineSchema = z.object({
  id: z.string(),
  title: z.string(),
  kind: z.enum(['text', 'fiddle', 'exercise', 'prediction']),
});
export type PageOutline = z.infer<typeof pageOutlineSchema>;

export const lessonOutlineSchema = z.object({
  id: z.string(),
  title: z.string(),
  summaryHtml: z.string(),
  pages: z.array(pageOutlineSchema),
});
export type LessonOutline = z.infer<typeof lessonOutlineSchema>;

/** Every `…Html` field is rendered by `renderProse`, and so is safe to put in a page. */
const pageViewSchema = pageOutlineSchema.extend({
  html: z.string(),
  fiddle: fiddleSchema.extend({ mode: modeSchema }).nullable(),
  view: resultViewSchema.nullable(),
  task: z
    .object({
      compare: comparisonSchema,
      ordered: z.boolean(),
      editableSchema: z.boolean(),
      hintsHtml: z.array(z.string()),
    })
    .nullable(),
  choicesHtml: z.array(z.string()),
});
export type PageView = z.infer<typeof pageViewSchema>;

export const lessonViewSchema = lessonOutlineSchema.extend({ pages: z.array(pageViewSchema) });
export type LessonView = z.infer<typeof lessonViewSchema>;

/** Names each field that a learner gets, so that a new one is secret until it is listed here. */
function viewPage(page: Page): PageView {
  const { id, title, kind, html } = page;
  const view: PageView = {
    id,
    title,
    kind,
    html,
    fiddle: null,
    view: null,
    task: null,
    choicesHtml: [],
  };
  if (page.kind === 'text') return view;
  view.fiddle = page.fiddle;
  view.view = page.view;
  if (page.kind === 'prediction') view.choicesHtml = page.choices.map((choice) => choice.html);
  if (page.kind === 'exercise') {
    const { compare, ordered, editableSchema } = page.exercise;
    view.task = { compare, ordered, editableSchema, hintsHtml: page.hintsHtml };
  }
  return view;
}

export function viewLesson(id: string, { title, summaryHtml, pages }: Lesson): LessonView {
  return { id, title, summaryHtml, pages: pages.map(viewPage) };
}

export function outlineLesson(id: string, { title, summaryHtml, pages }: Lesson): LessonOutline {
  return {
    id,
    title,
    summaryHtml,
    pages: pages.map((page) => ({ id: page.id, title: page.title, kind: page.kind })),
  };
}
