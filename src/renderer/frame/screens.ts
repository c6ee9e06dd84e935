import {
  Activity,
  ChartPie,
  Database,
  FileText,
  FlaskConical,
  GitCompareArrows,
  HardDrive,
  Rows3,
  ShieldCheck,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentType } from 'react';
import { WorkspaceScreen } from '../backups/WorkspaceScreen.tsx';
import { ActiveBatchCount, BatchesScreen } from '../batches/BatchesScreen.tsx';
import { CompareScreen } from '../compare/CompareScreen.tsx';
import { DataScreen } from '../data/DataScreen.tsx';
import { PortfolioScreen } from '../portfolio/PortfolioScreen.tsx';
import { ReportsScreen } from '../report-editor/ReportsScreen.tsx';
import { RiskScreen } from '../risk/RiskScreen.tsx';
import { ActiveRunCount } from '../runs/RunList.tsx';
import { RunsScreen } from '../runs/RunsScreen.tsx';
import { StudyScreen } from '../study/StudyScreen.tsx';
import type { ScreenProps } from './route.ts';

interface ScreenEntry {
  /** The first part of its address. */
  name: string;
  label: string;
  icon: LucideIcon;
  Screen: ComponentType<ScreenProps>;
  /** Shown after the label. */
  Indicator?: ComponentType;
}

/** The sidebar, in order. The first opens at launch. */
export const screens: ScreenEntry[] = [
  { name: 'data', label: 'Data', icon: Database, Screen: DataScreen },
  { name: 'runs', label: 'Runs', icon: Activity, Screen: RunsScreen, Indicator: ActiveRunCount },
  { name: 'risk', label: 'Risk', icon: ShieldCheck, Screen: RiskScreen },
  { name: 'portfolio', label: 'Portfolio', icon: ChartPie, Screen: PortfolioScreen },
  { name: 'batches', label: 'Batches', icon: Rows3, Screen: BatchesScreen, Indicator: ActiveBatchCount },
  { name: 'compare', label: 'Compare', icon: GitCompareArrows, Screen: CompareScreen },
  { name: 'studies', label: 'Studies', icon: FlaskConical, Screen: StudyScreen },
  { name: 'reports', label: 'Reports', icon: FileText, Screen: ReportsScreen },
  { name: 'workspace', label: 'Workspace', icon: HardDrive, Screen: WorkspaceScreen },
];
