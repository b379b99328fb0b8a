import { Bell, BellPlus, CircleUser, LayoutGrid, Radio, Settings, WifiOff, type IconNode } from 'lucide';
import { useLocation } from 'preact-iso';
import { PauseSoundButton } from '../alarm/Banners';
import { allowNotifications, notificationPermission } from '../alarm/notifications';
import { fault, isLive } from '../live/link';
import { isAdmin, simulated } from '../session/session';
import { exactTime } from '../text/time';
import { now } from '../time/clock';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';
import { Badge } from '../ui/layout';

export function NavigationBar() {
  return (
    <div class="bar">
      <a class="skip" href="#page">
        Skip to the page
      </a>
      <a class="brand" href="/" aria-label="BsnCloud">
        <img src="/icon.svg" alt="" /> <span class="wide-only">BsnCloud</span>
      </a>
      <nav aria-label="Main">
        <SectionLink section="" name="Ward board" icon={LayoutGrid} />
        <SectionLink section="alerts" name="Alert log" icon={Bell} />
        {isAdmin.value && <SectionLink section="admin" name="Administration" icon={Settings} />}
        <SectionLink section="account" name="Account" icon={CircleUser} />
      </nav>
      {simulated.value && <Badge>Simulated</Badge>}
      {notificationPermission.value === 'default' && (
        <Action icon={BellPlus} class="wide-only" label="Turn on browser notifications" run={allowNotifications} />
      )}
      <PauseSoundButton />
      <span class="link-state">
        <LinkState />
      </span>
      <Clock />
    </div>
  );
}

function SectionLink({ section, name, icon }: { section: string; name: string; icon: IconNode }) {
  const shown = useLocation().path.split('/')[1];
  // A person's page belongs to the ward board.
  const current = shown === 'people' ? '' : shown;
  return (
    <a href={`/${section}`} aria-current={section === current ? 'page' : undefined}>
      <Icon of={icon} /> {name}
    </a>
  );
}

function LinkState() {
  if (isLive.value) {
    return (
      <Badge tone="good" icon={Radio}>
        Live
      </Badge>
    );
  }
  if (fault.value) {
    return (
      <Badge tone="bad" icon={WifiOff}>
        Not live
      </Badge>
    );
  }
  return <Badge icon={WifiOff}>Connecting</Badge>;
}

/** With seconds, so that a frozen screen gives itself away. */
const Clock = () => <time>{exactTime(now.value)}</time>;
