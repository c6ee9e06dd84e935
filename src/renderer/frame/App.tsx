import { Moon, Sun } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { useOperation } from '../api/hooks.ts';
import { Explained } from '../ui/Explained.tsx';
import { ErrorBoundary } from '../ui/states.tsx';
import { Announcement } from './announcement.tsx';
import logo from './logo.svg?no-inline';
import { hrefTo, usePath } from './route.ts';
import { screens } from './screens.ts';
import { toggleTheme, useTheme } from './theme.ts';

function Sidebar({ current }: { current: string }): ReactNode {
  const isDark = useTheme() === 'dark';
  const about = useOperation('about', {}).data;
  return (
    <aside className="sidebar">
      <div className="brand">
        <img src={logo} alt="" width={24} height={24} />
        Volscope
      </div>
      <nav aria-label="Screens">
        {screens.map(({ name, label, icon: Icon, Indicator }) => (
          <a
            key={name}
            className="sidebar-item"
            href={hrefTo(name)}
            aria-current={name === current ? 'page' : undefined}
          >
            <Icon aria-hidden />
            {label}
            {Indicator && <Indicator />}
          </a>
        ))}
      </nav>
      <button type="button" className="sidebar-item" onClick={toggleTheme}>
        {isDark ? <Sun aria-hidden /> : <Moon aria-hidden />}
        {isDark ? 'Light theme' : 'Dark theme'}
      </button>
      {about && (
        <div className="about muted small">
          <Explained explanation={`Workspace: ${about.workspaceFile}. Workers: ${about.workers}.`}>
            Version {about.version}
          </Explained>
        </div>
      )}
    </aside>
  );
}

export function App(): ReactNode {
  const [name, ...path] = usePath();
  const { Screen, ...screen } = screens.find((entry) => entry.name === name) ?? screens[0];
  // A third part of the address is a tab, which is still the same page.
  const page = `${screen.name}/${path[0] ?? ''}`;
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    main.current?.scrollTo(0, 0);
    main.current?.focus();
  }, [page]);
  return (
    <div className="app">
      <title>{`${screen.label} – Volscope`}</title>
      <Sidebar current={screen.name} />
      <main ref={main} tabIndex={-1}>
        <ErrorBoundary key={page}>
          <Screen path={path} />
        </ErrorBoundary>
        <Announcement />
      </main>
    </div>
  );
}
