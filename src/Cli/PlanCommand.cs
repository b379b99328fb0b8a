using System.CommandLine;
using BsnCloud.Recognition.Methods.Tilt;
using static System.FormattableString;

namespace BsnCloud.Cli;

internal static class PlanCommand
{
    public static Command Build()
    {
        var usual = new NetworkPlan();
        var nodes = DefaultedFlag.Of("--nodes", "Worn nodes.", usual.Nodes);
        var bitRate = DefaultedFlag.Of<double>("--bit-rate", "The radio's bits a second.", usual.BitsPerSecond);
        var drift = DefaultedFlag.Of<double>("--drift", "Nanoseconds that a timer may lose in a frame.", usual.DriftNanoseconds);
        var battery = DefaultedFlag.Of<double>("--battery", "Capacity in mAh.", usual.BatteryMilliampHours);
        var rate = new Option<double?>("--rate") { Description = "Postures a second. Default: as many as the network gives." };
        var command = new Command("plan", "Work out a WiMoCA body network's slots, latency and power.")
        {
            nodes, bitRate, drift, battery, rate,
        };
        command.SetAction(parsed =>
        {
            var plan = new NetworkPlan
            {
                Nodes = parsed.GetValue(nodes),
                BitsPerSecond = parsed.GetValue(bitRate),
                DriftNanoseconds = parsed.GetValue(drift),
                BatteryMilliampHours = parsed.GetValue(battery),
            };
            var lines = Describe(plan, parsed.GetValue(rate) ?? plan.MostPosturesPerSecond);
            lines.ForEach(parsed.InvocationConfiguration.Output.WriteLine);
        });
        return command.WithExample("bsn plan --nodes 5 --rate 60");
    }

    private static List<string> Describe(NetworkPlan plan, double perSecond)
    {
        var least = plan.NodeMilliwatts(perSecond, shareOfOnes: 0);
        var most = plan.NodeMilliwatts(perSecond, shareOfOnes: 1);
        var lines = new List<string>();
        foreach (var slot in plan.Schedule)
        {
            var owner = slot.Node is { } node ? $"node {node}" : "management";
            lines.Add(Invariant($"Slot at {slot.StartMs:0.000} ms, {slot.LengthMs:0.000} ms: {owner}"));
        }

        lines.Add(Invariant($"Latency: {plan.LatencyMs:0.000} ms, which gives {plan.MostPosturesPerSecond} postures a second"));
        lines.Add(Invariant($"Synchronize every {plan.FramesBetweenSyncs} frames; a table update takes {plan.TableUpdateMs:0.00} ms"));
        lines.Add(Invariant($"A node's power at {perSecond} a second: {least:0.00} mW sending zeros to {most:0.00} mW sending ones"));
        lines.Add(Invariant($"Battery life: {plan.BatteryHours(most):0.0} to {plan.BatteryHours(least):0.0} hours"));
        return lines;
    }
}
