import { LocationProvider, Route, Router, useLocation } from 'preact-iso';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { AdminPage } from '../admin/AdminPage';
import { SpaceBanner } from '../admin/SpaceBanner';
import { AlarmBar } from '../alarm/AlarmBar';
import { FaultBanner, MissedBanner, SoundBanner } from '../alarm/Banners';
import { AlertLogPage } from '../alerts/AlertLogPage';
import { AlertPage } from '../alerts/AlertPage';
import { BoardPage } from '../board/BoardPage';
import { fault } from '../live/link';
import { PersonPage } from '../person/PersonPage';
import { AccountPage } from '../session/AccountPage';
import { isAdmin, session, user, userId } from '../session/session';
import { SetupPage } from '../session/SetupPage';
import { SignInPage } from '../session/SignInPage';
import { keepAwake } from '../ui/keepAwake';
import { Toasts } from '../ui/toasts';
import { NavigationBar } from './NavigationBar';
import { NotFound } from './NotFound';
import { PageBoundary } from './PageBoundary';

/** Links to these stay within the page. Others, such as downloads, go to the service. */
const OWN_PATHS = /^\/(people|alerts|admin|account|$)/;

export function App() {
  return (
    <LocationProvider scope={OWN_PATHS}>
      <Top />
      {isAdmin.value && <SpaceBanner />}
      <Content />
      <Toasts />
    </LocationProvider>
  );
}

function Content() {
  if (user.value) {
    return <Pages key={userId.value} />;
  }
  if (!session.value) {
    return null;
  }
  return session.value.setupNeeded ? <SetupPage /> : <SignInPage />;
}

/** What stays in view on every page. Dialogs begin below it, so it publishes its height. */
function Top() {
  const top = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const element = top.current;
    if (!element) {
      return;
    }
    const sizes = new ResizeObserver(() => document.documentElement.style.setProperty('--top', `${element.offsetHeight}px`));
    sizes.observe(element);
    return () => sizes.disconnect();
  }, []);

  return (
    <header class="top" ref={top}>
      {user.value && <NavigationBar />}
      <FaultBanner />
      <AlarmBar />
      {(user.value || fault.value) && <SoundBanner />}
      <MissedBanner />
    </header>
  );
}

function Pages() {
  const { path, route } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(path);
  useEffect(() => keepAwake(), []);
  useEffect(() => {
    if (path === '/setup') {
      route('/', true);
    }
    if (path !== shown.current) {
      main.current?.focus({ preventScroll: true });
    }
    shown.current = path;
  }, [path]);

  return (
    <main id="page" class="page stack" tabIndex={-1} ref={main}>
      <PageBoundary key={path}>
        <Router>
          <Route path="/" component={BoardPage} />
          <Route path="/people/:id/:section?" component={PersonPage} />
          <Route path="/alerts" component={AlertLogPage} />
          <Route path="/alerts/:id" component={AlertPage} />
          <Route path="/admin/:section?" component={AdminPage} />
          <Route path="/account" component={AccountPage} />
          <Route default component={NotFound} />
        </Router>
      </PageBoundary>
    </main>
  );
}
