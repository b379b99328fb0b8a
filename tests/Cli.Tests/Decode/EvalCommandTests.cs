using BsnCloud.Domain.Postures;

namespace BsnCloud.Cli.Tests.Decode;

public sealed class EvalCommandTests : IDisposable
{
    private readonly RecordingFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Eval_scores_against_the_labels()
    {
        folder.Write("right.csv");
        folder.Write("wrong.csv", label: Posture.Running);
        await File.WriteAllTextAsync(folder.PathOf("index.csv"), "file,person,activity,fall\nright.csv,p1,fall,1\nwrong.csv,p2,other,0\n");

        var result = await Bsn.RunAsync("eval", folder.Root);

        Assert.Matches(@"\| +0\.0 \| +50\.0% \| +33\.3% \|", result.Output);
        Assert.Matches(@"waist \| +1/1 = 100\.0% \| +0 \| +1/1 = 100\.0% \| +100\.0%", result.Output);
    }
}
