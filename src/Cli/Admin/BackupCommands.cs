using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Storage.Backup;

namespace BsnCloud.Cli.Admin;

internal static class BackupCommands
{
    public static Command Backup()
    {
        var (file, tools) = (new Argument<string>("FILE") { Description = "The new file to write." }, ToolsFlag());
        var command = new Command("backup", "Copy the store into one file, while the service runs.") { file, tools };
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = PathOf(parsed, file);
            await (store.Connection(parsed) is { } connection
                ? new PostgresBackup(connection, parsed.ValueOrVariable(tools)).WriteAsync(path, cancellation)
                : SqliteBackup.WriteAsync(store.Folder(parsed), path));
            await parsed.InvocationConfiguration.Output.WriteLineAsync(
                FormattableString.Invariant($"Wrote {path} ({new FileInfo(path).Length / 1e6:0.0} MB)."));
        });
        return command.WithExample(
            "bsn admin backup monday.db --data /var/lib/bsn", "bsn admin backup monday.dump --database postgres://bsn@db/bsn");
    }

    public static Command Restore()
    {
        var (file, tools) = (new Argument<string>("FILE") { Description = "A file from bsn admin backup." }, ToolsFlag());
        var replace = new Option<bool>("--replace") { Description = "Put aside the SQLite store that is in the folder." };
        var command = new Command("restore", "Make a store from a backup. No service may be using it.") { file, replace, tools };
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (path, output) = (PathOf(parsed, file), parsed.InvocationConfiguration.Output);
            if (store.Connection(parsed) is { } connection)
            {
                await new PostgresBackup(connection, parsed.ValueOrVariable(tools)).RestoreAsync(path, cancellation);
            }
            else if (await SqliteBackup.RestoreAsync(path, store.Folder(parsed), parsed.GetValue(replace)) is { } aside)
            {
                await output.WriteLineAsync(
                    $"The former store is in {aside}. It holds patient data: delete it when you no longer need it.");
            }

            await output.WriteLineAsync($"Restored {path}. Repeat any erasure, revocation or password change made since the backup.");
        });
        return command.WithExample(
            "bsn admin restore monday.db --data /var/lib/bsn", "bsn admin restore monday.dump --database postgres://bsn@db/bsn2");
    }

    private static string PathOf(ParseResult parsed, Argument<string> file) =>
        parsed.GetValue(file) is { Length: > 0 } path ? path : throw new InputException("The file's name is empty.");

    private static Option<string?> ToolsFlag() =>
        EnvironmentFlag.Text("--pg-bin", "The folder of pg_dump and pg_restore. Default: the path.", "DIR");
}
