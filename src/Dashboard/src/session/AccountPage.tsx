import { Bell, LogOut, Volume2 } from 'lucide';
import { allowNotifications, notificationPermission } from '../alarm/notifications';
import { testSound } from '../alarm/sound';
import { post } from '../api/client';
import { theme } from '../shell/theme';
import { Action } from '../ui/Action';
import { Input, Select } from '../ui/fields';
import { Form, type Entries } from '../ui/Form';
import { Card, PageHead, usePageTitle } from '../ui/layout';
import { toast } from '../ui/toasts';
import { isAdmin, SHORTEST_PASSWORD, signOut, user } from './session';

const NOTIFICATIONS = {
  granted: 'Notifications are on. They show alarms while another window is in front.',
  default: 'Notifications are off. They show alarms while another window is in front.',
  denied: 'The browser blocks notifications. Allow them in its settings for this site.',
  unsupported: 'This browser has no notifications at this address. They need HTTPS.',
};

async function changePassword(form: Entries, element: HTMLFormElement) {
  await post('/session/password', { current: form.exact('current'), new: form.exact('new') });
  element.reset();
  toast('Your password is changed.');
}

export function AccountPage() {
  usePageTitle('Account');
  const me = user.value;
  return (
    <>
      <PageHead title={me?.name} about={`${me?.email} · ${isAdmin.value ? 'Administrator' : 'Caregiver'} · ${me?.organization}`}>
        <Action icon={LogOut} run={signOut}>
          Sign out
        </Action>
      </PageHead>
      <div class="columns">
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
          <Select
            label="Appearance"
            initial={theme.value}
            onChange={(value) => (theme.value = value)}
            options={[
              ['', 'As the device'],
              ['light', 'Light'],
              ['dark', 'Dark'],
            ]}
          />
        </Card>
        <Card title="Password" about="Changing it signs you out on every other screen.">
          <Form submit="Change password" onSubmit={changePassword}>
            <Input label="Current password" name="current" type="password" autocomplete="current-password" required />
            <Input
              label="New password"
              name="new"
              type="password"
              autocomplete="new-password"
              minLength={SHORTEST_PASSWORD}
              hint={`At least ${SHORTEST_PASSWORD} characters.`}
              required
            />
          </Form>
        </Card>
      </div>
    </>
  );
}
