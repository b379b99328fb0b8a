import { Bell, LogOut, Volume2 } from 'lucide';
import { allowNotifications, notificationPermission } from '../alarm/notifications';
import { testSound } from '../alarm/sound';
import { post } from '../api/client';
import { chooseTheme, theme } from '../shell/theme';
import { Action } from '../ui/Action';
import { Entries } from '../ui/Entries';
import { Input, Select, type Options } from '../ui/fields';
import { Form } from '../ui/Form';
import { Card, PageHead } from '../ui/layout';
import { usePageTitle } from '../ui/pageTitle';
import { toast } from '../ui/toasts';
import { NewPassword } from './NewPassword';
import { isAdmin, signOut, user } from './session';

const NOTIFICATIONS = {
  granted: 'Notifications are on. They show alarms while another window is in front.',
  default: 'Notifications are off. They show alarms while another window is in front.',
  denied: 'The browser blocks notifications. Allow them in its settings for this site.',
  unsupported: 'This browser has no notifications at this address. They need HTTPS.',
};

const THEMES: Options = [
  ['', 'As the device'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

async function changePassword(form: Entries, element: HTMLFormElement) {
  await post('/session/password', { current: form.exact('current'), new: form.exact('new') });
  element.reset();
  toast('Your password is changed.');
}

export function AccountPage() {
  usePageTitle('Account');
  const me = user.value;
  const role = isAdmin.value ? 'Administrator' : 'Caregiver';
  return (
    <>
      <PageHead title={me?.name} about={`${me?.email} · ${role} · ${me?.organization}`}>
        <Action icon={LogOut} run={signOut}>
          Sign out
        </Action>
      </PageHead>
      <div class="columns">
        <ThisScreen />
        <Card title="Password" about="Changing it signs you out on every other screen.">
          <Form submit="Change password" onSubmit={changePassword}>
            <Input label="Current password" name="current" type="password" autocomplete="current-password" required />
            <NewPassword label="New password" name="new" required />
          </Form>
        </Card>
      </div>
    </>
  );
}

function ThisScreen() {
  return (
    <Card title="This screen" about="Test the sound at the start of each shift: a page cannot tell that the speaker is off.">
      <div class="row">
        <Action icon={Volume2} run={testSound}>
          Test the alarm sound
        </Action>
        {notificationPermission.value === 'default' && (
          <Action icon={Bell} run={allowNotifications}>
            Turn on notifications
          </Action>
        )}
      </div>
      <p class="muted">{NOTIFICATIONS[notificationPermission.value]}</p>
      <Select label="Appearance" initial={theme.value} onChange={chooseTheme} options={THEMES} />
    </Card>
  );
}
