using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage.Access;

namespace BsnCloud.Cli.Admin;

internal static class CreateKeyCommand
{
    public static Command Build()
    {
        var organization = EnvironmentFlag.Text("--organization", "The organization, which is created if need be.", "NAME");
        var role = EnvironmentFlag.Text("--role", "admin, gateway (sends frames) or reader.", "ROLE");
        var name = EnvironmentFlag.Text("--name", "What the key is for. Default: its role.", "TEXT");
        var command = new Command("create-key", "Create a key and print it. It is shown this once.") { organization, role, name };
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (ownerName, keyRole) = (parsed.Required(organization), parsed.Required(role));
            var keyName = (parsed.ValueOrVariable(name) ?? keyRole).Trim();
            if (keyRole is not (Role.Admin or Role.Gateway or Role.Reader))
            {
                throw new InputException($"'{keyRole}' is not a key's role. Use admin, gateway or reader.");
            }

            if (keyName.Length is 0 or > 200 || keyName.Any(char.IsControl))
            {
                throw new InputException("A key's name must be 1 to 200 characters on one line.");
            }

            await using var database = await store.OpenAsync(parsed, cancellation);
            await using var db = database.Open();
            var owner = await db.EnsureOrganizationAsync(ownerName, cancellation);
            var (key, secret) = ApiKey.Issue(owner.Id, keyName, keyRole, DateTimeOffset.UtcNow);
            db.Keys.Add(key);
            db.Audit(owner.Id, "CreateKey", $"{keyRole} key {keyName} ({key.Prefix})");
            await db.SaveChangesAsync(cancellation);
            await parsed.InvocationConfiguration.Output.WriteLineAsync(secret);
        });
        return command.WithExample("bsn admin create-key --organization \"St Mary\" --role gateway --name \"Ward 3\"");
    }
}
