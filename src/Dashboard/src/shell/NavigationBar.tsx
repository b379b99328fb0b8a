import { Bell, BellPlus, CircleUser, LayoutGrid, Radio, Settings, WifiOff, type IconNode } from 'lucide';
import { useLocation } from 'preact-iso';
import { PauseSoundButton } from '../alarm/Banners';
import { allowNotifications, notificationPermission } from '../alarm/notifications';
import { now } from '../live/clock';
import { fault, isLive } from '../live/link';
import { isAdmin, simulated } from '../session/session';
import { exactTime } from '../text/time';
import { Action } from '../ui/Action';
import { Icon } from '../ui/Icon';
import { Badge } from '../ui/layout';

export function NavigationBar() {
  const section = useLocation().path.split('/')[1];
  const link = (to: string, name: string, icon: IconNode) => (
    <a href={`/${to}`} aria-current={to === (section === 'people' ? '' : section) ? 'page' : undefined}>
      <Icon of={icon} /> {name}
    </a>
  );

  return (
    <div class="bar">
      <a class="skip" href="#page">
        Skip to the page
      </a>
      <a class="brand" href="/" aria-label="BsnCloud">
        <img src="/icon.svg" alt="" /> <span class="wide-only">BsnCloud</span>
      </a>
      <nav aria-label="Main">
        {link('', 'Ward board', LayoutGrid)}
        {link('alerts', 'Alert log', Bell)}
        {isAdmin.value && link('admin', 'Administration', Settings)}
        {link('account', 'Account', CircleUser)}
      </nav>
      {simulated.value && <Badge>Simulated</Badge>}
      {notificationPermission.value === 'default' && (
        <Action icon={BellPlus} class="wide-only" label="Turn on browser notifications" run={allowNotifications} />
      )}
      <PauseSoundButton />
      <span class="link-state">
        <Badge tone={isLive.value ? 'good' : fault.value ? 'bad' : ''} icon={isLive.value ? Radio : WifiOff}>
          {isLive.value ? 'Live' : fault.value ? 'Not live' : 'Connecting'}
        </Badge>
      </span>
      <Clock />
    </div>
  );
}

/** With seconds, so that a frozen screen gives itself away. */
const Clock = () => <time>{exactTime(now.value)}</time>;
