using BsnCloud.Alerting.Rules.Kinds;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules;

/// <summary>The first of the two pure functions: the facts and the time give the conditions that hold.</summary>
public static class AlertRules
{
    /// <summary>The most urgent first.</summary>
    private static readonly AlertRule[] All =
    [
        .. typeof(AlertRule).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(AlertRule)) && !type.IsAbstract)
            .Select(Activator.CreateInstance)
            .Cast<AlertRule>()
            .OrderBy(rule => rule.IsTechnical)
            .ThenBy(rule => rule.EscalationPatience)
            .ThenBy(rule => rule.Kind, StringComparer.Ordinal),
    ];

    private static readonly Dictionary<string, AlertRule> ByKind = All.ToDictionary(rule => rule.Kind);

    public static IReadOnlyList<string> Kinds { get; } = [.. All.Select(rule => rule.Kind)];

    /// <summary>Whether the alert is about the equipment and not the person.</summary>
    public static bool IsTechnical(string kind) => Find(kind)?.IsTechnical == true;

    /// <summary>Null for a kind that a later release has stored.</summary>
    internal static AlertRule? Find(string kind) => ByKind.GetValueOrDefault(kind);

    internal static List<Condition> Conditions(Facts facts, ReceivedTime now)
    {
        var conditions = GatewayOutages.Conditions(facts, now);
        foreach (var person in facts.People.Where(person => person.IsAdmitted))
        {
            conditions.AddRange(Conditions(person, now));
        }

        return conditions;
    }

    /// <summary>Facts that make a rule throw, such as a date that does not exist, affect that person alone.</summary>
    private static List<Condition> Conditions(PersonFacts person, ReceivedTime now)
    {
        var conditions = new List<Condition>();
        var isPaused = person.IsPaused(now);
        var isDamaged = false;
        foreach (var rule in All)
        {
            if (isPaused && !rule.HoldsDuringAPause)
            {
                continue;
            }

            try
            {
                conditions.AddRange(rule.Conditions(person, now));
            }
            catch (Exception failure) when (failure is ArgumentException or ArithmeticException or NullReferenceException)
            {
                isDamaged = true;
            }
        }

        var undated = conditions.RemoveAll(condition => !MeasuredRange.All.Contains(condition.At));
        if (isDamaged || undated > 0)
        {
            conditions.Add(SensorFaultRule.Unreadable(person, now));
        }

        return conditions;
    }
}
