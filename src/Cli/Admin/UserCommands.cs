using System.CommandLine;
using System.Security.Cryptography;
using BsnCloud.Api.Users;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Cli.Admin;

/// <summary>Accounts. A password is never a flag, where other users of the machine could read it.</summary>
internal static class UserCommands
{
    public static Command Create()
    {
        var organization = EnvironmentFlag.Text("--organization", "The organization, which is created if need be.", "NAME");
        var role = EnvironmentFlag.Text("--role", "admin (the default) or caregiver.", "ROLE");
        var name = EnvironmentFlag.Text("--name", "The person's name. Default: the e-mail address.", "TEXT");
        var command = new Command("create-user", "Create an account, and print its generated password.") { organization, role, name };
        SetAction(command, async (parsed, accounts, db, email, password, cancellation) =>
        {
            var ownerName = parsed.Required(organization);
            if (await accounts.FindAsync(email) is not null)
            {
                throw new InputException($"{email} has an account already. To set its password, use bsn admin reset-password.");
            }

            var owner = await db.EnsureOrganizationAsync(ownerName, cancellation);
            var request = new NewUser(parsed.ValueOrVariable(name) ?? email, email, parsed.ValueOrVariable(role) ?? Role.Admin, password);
            db.Audit(owner.Id, "CreateUser", $"{email}, {request.Role}");
            await accounts.CreateAsync(owner.Id, request, cancellation);
        });
        return command.WithExample("bsn admin create-user --organization \"St Mary\" --email ada@example.org");
    }

    public static Command ResetPassword()
    {
        var command = new Command("reset-password", "Give an account a new password, lift its lockout and end its sign-ins.");
        SetAction(command, async (_, accounts, db, email, password, cancellation) =>
        {
            var user = await accounts.FindAsync(email) ?? throw new InputException($"Nobody has the e-mail address {email} in this store.");
            db.Audit(user.OrganizationId, "ResetPassword", email);
            await accounts.SetPasswordAsync(user, password, keptSession: null, cancellation);
        });
        return command.WithExample("bsn admin reset-password --email ada@example.org");
    }

    private static void SetAction(Command command, Func<ParseResult, Accounts, BsnDb, string, string, CancellationToken, Task> work)
    {
        var email = EnvironmentFlag.Text("--email", "The address that the person signs in with.", "ADDRESS");
        var passwordFile = EnvironmentFlag.Text(
            "--password-file", "Take the password from this file's first line; - is standard input.", "FILE");
        command.Options.Add(email);
        command.Options.Add(passwordFile);
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var address = parsed.Required(email);
            var given = parsed.ValueOrVariable(passwordFile) switch
            {
                null => null,
                "-" => await Console.In.ReadLineAsync(cancellation) ?? "",
                var path => File.ReadLines(path).FirstOrDefault(""),
            };
            var password = given ?? RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 20);
            await using var database = await store.OpenAsync(parsed, cancellation);
            await using var db = database.Open();
            await using var services = new ServiceCollection().AddLogging().AddSingleton(db).AddAccounts().Services.BuildServiceProvider();
            await work(parsed, services.GetRequiredService<Accounts>(), db, address, password, cancellation);
            if (given is null)
            {
                await parsed.InvocationConfiguration.Output.WriteLineAsync(password);
            }
        });
    }
}
