using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;

namespace BsnCloud.Cli.Decode;

internal sealed class EvalCommand
{
    private const string Caution = "Figures on people whom the models were trained on flatter them. "
        + "The model card in docs/decoders.md names the shipped models' sets.";

    private readonly Argument<string> corpus = new("corpus")
    {
        Description = "A set, or a folder of sets. A set's index.csv lists file, person, activity and fall.",
    };

    private readonly Option<string> decoder = new("--decoder")
    {
        Description = $"One of {string.Join(", ", DecoderName.All)}.",
        HelpName = "NAME",
    };

    private readonly Option<DirectoryInfo> models = new Option<DirectoryInfo>("--models")
    {
        Description = "Model files to use in place of the shipped ones.",
        HelpName = "DIR",
    }.AcceptExistingOnly();

    private readonly Option<bool> offline = new("--offline") { Description = "Smooth each recording as a whole, as no live worker can." };

    public static Command Build()
    {
        var eval = new EvalCommand();
        var command = new Command("eval", "Score a decoder and the fall detector on labelled recordings.")
        {
            eval.corpus, eval.decoder, eval.models, eval.offline,
        };
        command.SetAction(eval.Run);
        return command.WithExample("bsn eval corpus", "bsn eval corpus/dsa --decoder layered-hmm");
    }

    private void Run(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        var trials = Corpus.Read(parsed.GetRequiredValue(corpus));
        var settings = ReadSettings(parsed);
        var evaluator = new Evaluator();
        ProgressBar.Run(error, "Decoding", progress => evaluator.Run(trials, settings, progress));
        if (!evaluator.HasScores)
        {
            throw new InputException("There is nothing to score: no recording has labels, or a chest or waist node.");
        }

        EvaluationReport.Write(evaluator, parsed.InvocationConfiguration.Output);
        error.WriteLine(Caution);
    }

    private RecognizerSettings ReadSettings(ParseResult parsed) => new()
    {
        Decoder = parsed.GetValue(decoder) ?? DecoderName.Default,
        Offline = parsed.GetValue(offline),
        Models = parsed.GetValue(models) is { } folder ? ModelFolder.Open(folder.FullName) : ModelSet.Shipped,
    };
}
