import { Building2 } from 'lucide';
import { useLocation } from 'preact-iso';
import { address } from '../api/client';
import { Input } from '../ui/fields';
import { Form } from '../ui/Form';
import { Icon } from '../ui/Icon';
import { Notice } from '../ui/layout';
import { Entrance } from './Entrance';
import { session, signIn, simulated } from './session';

export function SignInPage() {
  const { signInError } = useLocation().query;
  return (
    <Entrance title="Sign in">
      {simulated.value && <Notice>This is the demo, and everyone in it is simulated. The terminal shows how to sign in.</Notice>}
      {signInError && (
        <Notice tone="error">
          {signInError === 'account'
            ? 'The hospital knows you, but you have no active account here. Ask an administrator.'
            : 'The hospital’s sign-in did not succeed. Try again.'}
        </Notice>
      )}
      <Form submit="Sign in" onSubmit={(form) => signIn(form.text('email'), form.exact('password'))}>
        <Input label="E-mail address" name="email" type="email" autocomplete="username" required />
        <Input label="Password" name="password" type="password" autocomplete="current-password" required />
      </Form>
      {session.value?.oidc && (
        <button onClick={() => location.assign(address('/session/oidc'))}>
          <Icon of={Building2} /> Sign in through the hospital
        </button>
      )}
    </Entrance>
  );
}
