import '@fontsource-variable/inter/wght.css';
import 'katex/dist/katex.css';
import './styles/base.css';
import './styles/components.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/library.css';
import './styles/risk.css';
import './styles/portfolio.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/hooks.ts';
import { App } from './frame/App.tsx';

// A file dropped beside a drop zone would otherwise replace the page.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());

// Charts measure and paint their text once, so the font must be there first.
await document.fonts.load("12px 'Inter Variable'").catch(() => undefined);

createRoot(document.getElementById('root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
