using System.CommandLine;
using BsnCloud.Api.Administration;

namespace BsnCloud.Cli.Admin;

internal static class CreateKeyCommand
{
    public static Command Build(TimeProvider clock)
    {
        var organization = EnvironmentFlag.Text("--organization", "The organization, which is created if need be.", "NAME");
        var role = EnvironmentFlag.Text("--role", "admin, gateway (sends frames) or reader.", "ROLE");
        var name = EnvironmentFlag.Text("--name", "What the key is for. Default: its role.", "TEXT");
        var command = new Command("create-key", "Create a key and print it. It is shown this once.") { organization, role, name };
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var owner = parsed.Required(organization);
            var keyRole = parsed.Required(role);
            var order = new KeyOrder(owner, keyRole, parsed.ValueOrVariable(name) ?? keyRole);

            await using var database = await store.OpenAsync(parsed, clock, cancellation);
            await using var db = database.Open();
            var secret = await new KeyAdministration(db, clock).CreateAsync(order, cancellation);
            await parsed.InvocationConfiguration.Output.WriteLineAsync(secret);
        });
        return command.WithExample("bsn admin create-key --organization \"St Mary\" --role gateway --name \"Ward 3\"");
    }
}
