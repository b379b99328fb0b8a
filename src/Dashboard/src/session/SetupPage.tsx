import { useLocation } from 'preact-iso';
import { Entries } from '../ui/Entries';
import { Input } from '../ui/fields';
import { Form } from '../ui/Form';
import { Entrance } from './Entrance';
import { NewPassword } from './NewPassword';
import { setUp } from './session';

export function SetupPage() {
  const { route } = useLocation();
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) {
    return (
      <Entrance title="Nobody has an account yet">
        <p>
          Open the one-time link that <code>bsn serve</code> printed when it started. It creates the first administrator.
        </p>
        <p class="muted">If the link is lost, start the service again for a new one.</p>
      </Entrance>
    );
  }

  const create = async (form: Entries) => {
    await setUp({
      token,
      organization: form.text('organization'),
      name: form.text('name'),
      email: form.text('email'),
      password: form.exact('password'),
    });
    route('/', true);
  };

  return (
    <Entrance title="Set up BsnCloud">
      <p class="muted">Create the first administrator. This link works once.</p>
      <Form submit="Create account" onSubmit={create}>
        <Input label="Organization" name="organization" hint="The hospital, care home or household." required />
        <Input label="Your name" name="name" autocomplete="name" required />
        <Input label="E-mail address" name="email" type="email" autocomplete="username" required />
        <NewPassword label="Password" name="password" required />
      </Form>
    </Entrance>
  );
}
