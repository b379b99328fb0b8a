using System.CommandLine;

namespace BsnCloud.Cli.Admin;

internal static class AdminCommand
{
    public static Command Build(TimeProvider clock) =>
        new Command("admin", "Work on the store directly: keys, accounts, backup and restore.")
        {
            CreateKeyCommand.Build(clock),
            UserCommands.Create(clock),
            UserCommands.ResetPassword(clock),
            BackupCommands.Backup(clock),
            BackupCommands.Restore(clock),
        }.WithExample("bsn admin create-key --organization \"St Mary\" --role admin");
}
