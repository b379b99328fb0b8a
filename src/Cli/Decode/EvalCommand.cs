using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;

namespace BsnCloud.Cli.Decode;

internal static class EvalCommand
{
    public static Command Build()
    {
        var corpus = new Argument<string>(
            "corpus")
        { Description = "A set, or a folder of sets. A set's index.csv lists file, person, activity and fall." };
        var decoder = new Option<string>("--decoder") { Description = $"One of {string.Join(", ", DecoderName.All)}.", HelpName = "NAME" };
        var models = new Option<DirectoryInfo>(
            "--models")
        { Description = "Model files to use in place of the shipped ones.", HelpName = "DIR" }.AcceptExistingOnly();
        var offline = new Option<bool>("--offline") { Description = "Smooth each recording as a whole, as no live worker can." };
        var command = new Command(
            "eval", "Score a decoder and the fall detector on labelled recordings.") { corpus, decoder, models, offline };
        command.SetAction(parsed =>
        {
            var (trials, evaluator, done) = (Corpus.Read(parsed.GetRequiredValue(corpus)), new Evaluator(), 0);
            var folder = parsed.GetValue(models)?.FullName;
            var settings = new RecognizerSettings
            {
                Decoder = parsed.GetValue(decoder) ?? DecoderName.Default,
                Offline = parsed.GetValue(offline),
                Models = folder is null ? ModelSet.Shipped : ModelSet.InFolder(folder),
            };
            var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
            ProgressBar.Run(error, "Decoding",
                progress => evaluator.Run(trials, settings, count => progress((double)Interlocked.Add(ref done, count) / trials.Count)));
            if (evaluator.Postures.Count + evaluator.Falls.Count == 0)
            {
                throw new InputException("There is nothing to score: no recording has labels, or a chest or waist node.");
            }

            EvaluationReport.Write(evaluator, output);
            error.WriteLine(
                "Figures on people whom the models were trained on flatter them. The model card in docs/decoders.md names the shipped models' sets.");
        });
        return command.WithExample("bsn eval corpus", "bsn eval corpus/dsa --decoder layered-hmm");
    }
}
