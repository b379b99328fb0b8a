using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Evaluation;
using BsnCloud.Training;
using BsnCloud.Training.Papers;

var corpus = new Argument<string>("corpus") { Description = "A folder of sets" };
var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
var without = new Option<string[]>("--without")
{
    Description = "A set not to train on; validation then scores it too",
    AllowMultipleArgumentsPerToken = true,
};
var only = new Option<string[]>("--only")
{
    Description = "Train only the model files whose names start like this",
    AllowMultipleArgumentsPerToken = true,
};
var output = new Option<string>("--out") { DefaultValueFactory = _ => "src/Recognition/Models" };
var folds = new Option<int>("--folds") { DefaultValueFactory = _ => 4 };
var cache = new Option<string>("--cache") { Description = "A folder that keeps each fold's models, so that only missing ones are trained" };

var trainer = new ModelTrainer(TimeProvider.System);

var models = new Command("models", "Rebuild the shipped models") { corpus, seed, without, only, output };
models.SetAction(parsed => trainer.Write(Plan(parsed), Trials(parsed), parsed.GetRequiredValue(output), keepExisting: false));

var validate = new Command("validate", "Cross-validate by person") { corpus, seed, without, only, folds, cache };
validate.SetAction(parsed =>
{
    var validation = new CrossValidation(trainer, Plan(parsed), parsed.GetValue(folds));
    validation.Run(Trials(parsed), parsed.GetValue(cache));
});

var papers = new Command("papers", "Repeat the five papers' experiments") { corpus };
papers.SetAction(parsed => Experiments.Run(Trials(parsed), trainer));

try
{
    var root = new RootCommand("Trains and validates BsnCloud's models") { models, validate, papers };
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (InputException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

IReadOnlyList<Trial> Trials(ParseResult parsed) => Corpus.Read(parsed.GetRequiredValue(corpus));

TrainingPlan Plan(ParseResult parsed) => new(parsed.GetValue(seed), parsed.GetValue(without) ?? [], parsed.GetValue(only) ?? []);
