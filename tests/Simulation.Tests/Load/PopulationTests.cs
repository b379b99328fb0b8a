using System.Buffers;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.Load;

namespace BsnCloud.Simulation.Tests.Load;

public class PopulationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_payload_that_is_pieced_together_reads_as_its_frames(bool json)
    {
        var options = new BenchOptions(
            Subjects: 200, Seconds: 1, WarmUpSeconds: 0, PerGateway: 200, Mqtt: false, json, Backlog: false, Database: null, Bus: null);
        var people = new Population(options);
        var noon = new MeasuredTime(1_797_854_400_000);
        var slots = Enumerable.Range(0, options.Subjects).Select(subject => new FrameSlot(subject, noon)).ToList();
        var payload = new ArrayBufferWriter<byte>();

        people.Write(payload, slots, mayFall: true);

        var entries = FramePayload.Read(payload.WrittenSpan);
        Assert.Equal(slots.Count, entries.Count);
        foreach (var (slot, entry) in slots.Zip(entries))
        {
            var (script, second) = people.At(slot, mayFall: true);
            Assert.NotNull(entry.Frame);
            Assert.Equal((people.Ids[slot.Subject], noon), (entry.Frame.Subject, entry.Frame.Start));
            Assert.Equal(script.Signals[second], BinaryFrames.WriteSignal(entry.Frame));
        }
    }
}
