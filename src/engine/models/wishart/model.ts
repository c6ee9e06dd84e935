import type { Model } from '../types.ts';
import { wishartAr } from './ar/model.ts';
import { wishartPg } from './pg/model.ts';
import { wishartUhlig } from './uhlig/model.ts';

export const wishartModels: Model[] = [wishartUhlig, wishartPg, wishartAr];
