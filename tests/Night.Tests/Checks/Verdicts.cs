namespace BsnCloud.Night.Tests.Checks;

/// <param name="Check">Which promise was broken.</param>
/// <param name="Faults">Those that struck the person in that round.</param>
internal sealed record Failure(string Check, Resident Resident, ReceivedTime At, string What, IReadOnlyList<Fault> Faults)
{
    public override string ToString() =>
        $"{At.Text()} {Check}: {Resident} [{string.Join('+', Faults.Select(fault => fault.Kind))}] {What}";
}

/// <summary>A round's failures: the first of each check for each person.</summary>
internal sealed class Verdicts(Round round)
{
    private readonly List<Failure> failures = [];

    public IReadOnlyList<Failure> Failures => failures;

    public void Fail(string check, Resident resident, ReceivedTime at, string what)
    {
        if (!failures.Exists(failure => failure.Check == check && failure.Resident == resident))
        {
            failures.Add(new Failure(check, resident, at, what, [.. round.FaultsOf(resident)]));
        }
    }
}
