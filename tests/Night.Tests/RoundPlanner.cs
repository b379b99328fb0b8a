namespace BsnCloud.Night.Tests;

/// <summary>Draws each round's falls and faults. Nobody is struck by more than two faults at once.</summary>
internal sealed class RoundPlanner(SimulatedWard ward, IReadOnlyList<FaultKind> kinds, int mostAtOnce, Chance chance)
{
    private const double ChanceOfFall = 0.75;
    private const double ChanceOfPair = 0.4;

    public Round Plan(ReceivedTime start)
    {
        var moments = ward.Residents.ToDictionary(resident => resident, _ => DrawMoment(start));
        var outages = DrawOutages();

        // One person on each gateway has no fault of their own, so a gateway is only silent when it is offline.
        var spared = ward.Gateways.Select(gateway => chance.Pick(ward.On(gateway))).ToList();
        var planned = outages.Select(kind => (kind, resident: chance.Pick(spared))).ToList();
        var room = outages.Count == 1 && chance.Of(ChanceOfPair) ? 0 : mostAtOnce - outages.Count;
        foreach (var resident in ward.Residents)
        {
            var own = spared.Contains(resident) ? [] : DrawOwn(resident, room);
            resident.Impact = Falls(own) ? moments[resident] : null;
            planned.AddRange(own.Select(kind => (kind, resident)));
        }

        var faults = planned
            .OrderBy(plan => plan.kind.Layer)
            .Select(plan => plan.kind.Make(new Setting(ward, plan.resident, moments[plan.resident], chance.Fork())));
        return new Round(start, [.. faults], moments.Values.Max());
    }

    private static bool GoTogether(FaultKind first, FaultKind second)
    {
        Needs[] needs = [first.Needs, second.Needs];
        return first.Layer != second.Layer && !(needs.Contains(Needs.AFall) && needs.Contains(Needs.NoFall));
    }

    /// <summary>Late enough for the longest lead of a fault. A start is a whole second.</summary>
    private ReceivedTime DrawMoment(ReceivedTime start) => start + FromSeconds(75 + chance.Below(12)) + Resident.ImpactAfter;

    private List<FaultKind> DrawOutages()
    {
        var outages = kinds.Where(kind => kind.IsOutage).ToList();
        var isOnlyOutages = outages.Count == kinds.Count;
        return isOnlyOutages || chance.Of(0.5) ? Draw(outages, mostAtOnce) : [];
    }

    private List<FaultKind> DrawOwn(Resident resident, int room)
    {
        var fitting = kinds.Where(kind => !kind.IsOutage && (kind.Needs != Needs.TwoNodes || resident.Nodes.Count > 1));
        return Draw([.. fitting], room);
    }

    private List<FaultKind> Draw(List<FaultKind> choices, int room)
    {
        if (room == 0 || choices.Count == 0)
        {
            return [];
        }

        var first = chance.Pick(choices);
        var partners = choices.FindAll(kind => GoTogether(first, kind));
        var isPair = room > 1 && partners.Count > 0 && chance.Of(ChanceOfPair);
        return isPair ? [first, chance.Pick(partners)] : [first];
    }

    private bool Falls(List<FaultKind> own)
    {
        if (own.Exists(kind => kind.Needs == Needs.NoFall))
        {
            return false;
        }

        return own.Exists(kind => kind.Needs == Needs.AFall) || chance.Of(ChanceOfFall);
    }
}
