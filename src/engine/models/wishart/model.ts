import type { Model } from '../types.ts';
import { wishartAr } from './autoregressive/model.ts';
import { wishartPg } from './power-transition/model.ts';
import { wishartUhlig } from './uhlig/model.ts';

export const wishartModels: Model[] = [wishartUhlig, wishartPg, wishartAr];
