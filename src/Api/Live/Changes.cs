using BsnCloud.Domain.Subjects;
using BsnCloud.Messaging;

namespace BsnCloud.Api.Live;

/// <summary>Tells every process, and so every screen, of a change that a route has stored.</summary>
internal sealed class Changes(LiveFeed feed, AccessWatch access)
{
    public void OfSubject(Subject subject) => feed.Publish(new AccessChanged(subject.OrganizationId));

    /// <summary>When it ends, the change holds on this process's open connections. The others follow within two seconds.</summary>
    public Task OfAccessAsync(Guid organizationId)
    {
        feed.Publish(new AccessChanged(organizationId));
        return access.CheckAsync(CancellationToken.None);
    }
}
