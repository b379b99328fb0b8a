using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Interface;

public class CommandTests
{
    [Theory]
    [ClassData<EveryRelease>]
    public async Task Every_command_and_flag_is_still_offered(string version)
    {
        var breaks = new List<string>();
        foreach (var (command, lines) in new Fixtures(version).Read<Dictionary<string, string[]>>("commands.json"))
        {
            var today = await Bsn.RunAsync([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]);
            breaks.AddRange(new CommandHelp(string.Join('\n', lines)).Breaks(new CommandHelp(today.Output), command));
        }

        Breaks.AssertNone(breaks);
    }
}
