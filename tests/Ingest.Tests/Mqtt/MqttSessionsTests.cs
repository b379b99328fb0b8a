using BsnCloud.Ingest.Mqtt;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Ingest.Tests.Mqtt;

public class MqttSessionsTests
{
    private static readonly Guid Key = Guid.NewGuid();
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly FakeTimeProvider clock = new();

    [Theory]
    [InlineData(59, true)]
    [InlineData(61, false)]
    public void A_session_expires_counted_from_the_end_of_its_connection(int minutesAway, bool isResumed)
    {
        var sessions = new MqttSessions(clock);
        var first = sessions.Open(Key, "a", resume: true, Hour);
        clock.Advance(Hour * 5);
        sessions.Leave(first);

        clock.Advance(TimeSpan.FromMinutes(minutesAway));

        Assert.Equal(isResumed, sessions.Open(Key, "a", resume: true, Hour).IsResumed);
    }

    [Fact]
    public void A_key_with_too_many_sessions_is_promised_no_more_until_some_expire()
    {
        var sessions = new MqttSessions(clock);
        for (var i = 0; i < MqttSessions.MostOfOneKey; i++)
        {
            sessions.Leave(sessions.Open(Key, $"{i}", resume: true, Hour));
        }

        Assert.Equal(Hour, sessions.Open(Key, "0", resume: true, Hour).Expiry);
        Assert.Equal(TimeSpan.FromSeconds(1), sessions.Open(Key, "one more", resume: true, Hour).Expiry);
        Assert.Equal(Hour, sessions.Open(Guid.NewGuid(), "of another key", resume: true, Hour).Expiry);
        clock.Advance(Hour * 2);
        Assert.Equal(Hour, sessions.Open(Key, "later", resume: true, Hour).Expiry);
    }
}
