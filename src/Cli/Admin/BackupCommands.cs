using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Storage.Backup;

namespace BsnCloud.Cli.Admin;

internal static class BackupCommands
{
    public static Command Backup(TimeProvider clock)
    {
        var file = new Argument<string>("FILE") { Description = "The new file to write." };
        var tools = ToolsFlag();
        var command = new Command("backup", "Copy the store into one file, while the service runs.") { file, tools };
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = PathOf(parsed, file);
            if (store.Connection(parsed) is { } connection)
            {
                await new PostgresBackup(connection, parsed.ValueOrVariable(tools), clock).WriteAsync(path, cancellation);
            }
            else
            {
                await SqliteBackup.WriteAsync(store.Folder(parsed), path);
            }

            var megabytes = new FileInfo(path).Length / 1e6;
            await parsed.InvocationConfiguration.Output.WriteLineAsync(FormattableString.Invariant($"Wrote {path} ({megabytes:0.0} MB)."));
        });
        return command.WithExample(
            "bsn admin backup monday.db --data /var/lib/bsn", "bsn admin backup monday.dump --database postgres://bsn@db/bsn");
    }

    public static Command Restore(TimeProvider clock)
    {
        var file = new Argument<string>("FILE") { Description = "A file from bsn admin backup." };
        var tools = ToolsFlag();
        var replace = new Option<bool>("--replace") { Description = "Put aside the SQLite store that is in the folder." };
        var command = new Command("restore", "Make a store from a backup. No service may be using it.") { file, replace, tools };
        var store = new StoreFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = PathOf(parsed, file);
            var output = parsed.InvocationConfiguration.Output;
            if (store.Connection(parsed) is { } connection)
            {
                await new PostgresBackup(connection, parsed.ValueOrVariable(tools), clock).RestoreAsync(path, cancellation);
            }
            else if (await SqliteBackup.RestoreAsync(path, store.Folder(parsed), parsed.GetValue(replace), clock) is { } aside)
            {
                await output.WriteLineAsync(
                    $"The former store is in {aside}. It holds patient data: delete it when you no longer need it.");
            }

            await output.WriteLineAsync($"Restored {path}. Repeat any erasure, revocation or password change made since the backup.");
        });
        return command.WithExample(
            "bsn admin restore monday.db --data /var/lib/bsn", "bsn admin restore monday.dump --database postgres://bsn@db/bsn2");
    }

    private static string PathOf(ParseResult parsed, Argument<string> file)
    {
        var path = parsed.GetValue(file);
        if (string.IsNullOrEmpty(path))
        {
            throw new InputException("The file's name is empty.");
        }

        return path;
    }

    private static Option<string?> ToolsFlag() =>
        EnvironmentFlag.Text("--pg-bin", "The folder of pg_dump and pg_restore. Default: the path.", "DIR");
}
