using System.CommandLine;
using BsnCloud.Recognition.Methods.Tilt;
using static System.FormattableString;

namespace BsnCloud.Cli;

internal static class PlanCommand
{
    public static Command Build()
    {
        var usual = new NetworkPlan();
        var nodes = new Option<int>("--nodes") { Description = "Worn nodes.", DefaultValueFactory = _ => usual.Nodes };
        var bitRate = new Option<double>(
            "--bit-rate")
        { Description = "The radio's bits a second.", DefaultValueFactory = _ => usual.BitsPerSecond };
        var drift = new Option<double>(
            "--drift")
        { Description = "Nanoseconds that a timer may lose in a frame.", DefaultValueFactory = _ => usual.DriftNanoseconds };
        var battery = new Option<double>(
            "--battery")
        { Description = "Capacity in mAh.", DefaultValueFactory = _ => usual.BatteryMilliampHours };
        var rate = new Option<double?>("--rate") { Description = "Postures a second. Default: as many as the network gives." };
        var command = new Command(
            "plan", "Work out a WiMoCA body network's slots, latency and power.") { nodes, bitRate, drift, battery, rate };
        command.SetAction(parsed =>
        {
            var plan = new NetworkPlan
            {
                Nodes = parsed.GetValue(nodes),
                BitsPerSecond = parsed.GetValue(bitRate),
                DriftNanoseconds = parsed.GetValue(drift),
                BatteryMilliampHours = parsed.GetValue(battery),
            };
            var perSecond = parsed.GetValue(rate) ?? plan.MostPosturesPerSecond;
            var (least, most) = (plan.NodeMilliwatts(perSecond, shareOfOnes: 0), plan.NodeMilliwatts(perSecond, shareOfOnes: 1));
            string[] lines =
            [
                .. plan.Schedule.Select(slot =>
                    Invariant(
                        $"Slot at {slot.StartMs:0.000} ms, {slot.LengthMs:0.000} ms: {(slot.Node is { } node ? $"node {node}" : "management")}")),
                Invariant($"Latency: {plan.LatencyMs:0.000} ms, which gives {plan.MostPosturesPerSecond} postures a second"),
                Invariant($"Synchronize every {plan.FramesBetweenSyncs} frames; a table update takes {plan.TableUpdateMs:0.00} ms"),
                Invariant($"A node's power at {perSecond} a second: {least:0.00} mW sending zeros to {most:0.00} mW sending ones"),
                Invariant($"Battery life: {plan.BatteryHours(most):0.0} to {plan.BatteryHours(least):0.0} hours"),
            ];
            Array.ForEach(lines, parsed.InvocationConfiguration.Output.WriteLine);
        });
        return command.WithExample("bsn plan --nodes 5 --rate 60");
    }
}
