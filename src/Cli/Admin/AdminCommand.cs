using System.CommandLine;
using BsnCloud.Cli.Admin;

namespace BsnCloud.Cli;

internal static partial class BsnCommand
{
    static partial void AddAdmin(RootCommand root) => root.Subcommands.Add(
        new Command("admin", "Work on the store directly: keys, accounts, backup and restore.")
        {
            CreateKeyCommand.Build(),
            UserCommands.Create(),
            UserCommands.ResetPassword(),
            BackupCommands.Backup(),
            BackupCommands.Restore(),
        }.WithExample("bsn admin create-key --organization \"St Mary\" --role admin"));
}
