using System.CommandLine;
using BsnCloud.Api.Administration;
using BsnCloud.Api.Users;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Cli.Admin;

/// <summary>Accounts. A password is never a flag, where other users of the machine could read it.</summary>
internal static class UserCommands
{
    private const int GeneratedLength = 20;

    private delegate Task AccountWork(ParseResult parsed, AccountAdministration accounts, Login login, CancellationToken cancellation);

    public static Command Create(TimeProvider clock)
    {
        var organization = EnvironmentFlag.Text("--organization", "The organization, which is created if need be.", "NAME");
        var role = EnvironmentFlag.Text("--role", "admin (the default) or caregiver.", "ROLE");
        var name = EnvironmentFlag.Text("--name", "The person's name. Default: the e-mail address.", "TEXT");
        var command = new Command("create-user", "Create an account, and print its generated password.") { organization, role, name };
        SetAction(command, clock, (parsed, accounts, login, cancellation) =>
        {
            var userName = parsed.ValueOrVariable(name) ?? login.Email;
            var userRole = parsed.ValueOrVariable(role) ?? Role.Admin;
            var user = new NewUser(userName, login.Email, userRole, login.Password);
            return accounts.CreateAsync(parsed.Required(organization), user, cancellation);
        });
        return command.WithExample("bsn admin create-user --organization \"St Mary\" --email ada@example.org");
    }

    public static Command ResetPassword(TimeProvider clock)
    {
        var command = new Command("reset-password", "Give an account a new password, lift its lockout and end its sign-ins.");
        SetAction(command, clock, (_, accounts, login, cancellation) =>
            accounts.ResetPasswordAsync(login.Email, login.Password, cancellation));
        return command.WithExample("bsn admin reset-password --email ada@example.org");
    }

    /// <summary>Adds the flags that both commands have. A generated password is printed once the work is done.</summary>
    private static void SetAction(Command command, TimeProvider clock, AccountWork work)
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
            var given = await ReadPasswordAsync(parsed.ValueOrVariable(passwordFile), cancellation);
            var login = new Login(address, given ?? GeneratedPassword.OfLength(GeneratedLength));

            await using var database = await store.OpenAsync(parsed, clock, cancellation);
            await using var db = database.Open();
            await using var services = Compose(db, clock);
            await work(parsed, services.GetRequiredService<AccountAdministration>(), login, cancellation);
            if (given is null)
            {
                await parsed.InvocationConfiguration.Output.WriteLineAsync(login.Password);
            }
        });
    }

    private static async Task<string?> ReadPasswordAsync(string? file, CancellationToken cancellation) => file switch
    {
        null => null,
        "-" => await Console.In.ReadLineAsync(cancellation) ?? "",
        _ => File.ReadLines(file).FirstOrDefault(""),
    };

    private static ServiceProvider Compose(BsnDb db, TimeProvider clock)
    {
        var services = new ServiceCollection().AddLogging().AddSingleton(db).AddSingleton(clock).AddSingleton<AccountAdministration>();
        services.AddAccounts();
        return services.BuildServiceProvider();
    }

    private sealed record Login(string Email, string Password);
}
