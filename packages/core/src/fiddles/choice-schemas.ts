import { z } from 'zod';
import { CHOICES } from './choices';

export const watermarksSchema = z.enum(CHOICES.watermarks);
export const clockSchema = z.enum(CHOICES.clock);
export const flinkSchema = z.enum(CHOICES.flink);

export const choicesSchema = z
  .object({ watermarks: watermarksSchema, clock: clockSchema, flink: flinkSchema })
  .partial();
