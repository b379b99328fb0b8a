import { useLocation } from 'preact-iso';
import { Input } from '../ui/fields';
import { Form, type Entries } from '../ui/Form';
import { Entrance } from './Entrance';
import { setUp, SHORTEST_PASSWORD } from './session';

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
    const [organization, name, email] = [form.text('organization'), form.text('name'), form.text('email')];
    await setUp({ token, organization, name, email, password: form.exact('password') });
    route('/', true);
  };

  return (
    <Entrance title="Set up BsnCloud">
      <p class="muted">Create the first administrator. This link works once.</p>
      <Form submit="Create account" onSubmit={create}>
        <Input label="Organization" name="organization" hint="The hospital, care home or household." required />
        <Input label="Your name" name="name" autocomplete="name" required />
        <Input label="E-mail address" name="email" type="email" autocomplete="username" required />
        <Input
          label="Password"
          name="password"
          type="password"
          autocomplete="new-password"
          minLength={SHORTEST_PASSWORD}
          hint={`At least ${SHORTEST_PASSWORD} characters.`}
          required
        />
      </Form>
    </Entrance>
  );
}
