using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.History;

/// <summary>The totals of one settled local day. They can be computed again from history at any time.</summary>
/// <param name="Revision">The sum of the revisions of the UTC days that it touches, read before the history was.</param>
public sealed record StoredDay(int SubjectKey, long StartMs, long EndMs, int Revision, byte[] Totals);

internal sealed class StoredDayMapping : IEntityTypeConfiguration<StoredDay>
{
    public void Configure(EntityTypeBuilder<StoredDay> builder) =>
        builder.ToTable("stored_days").HasKey(day => new { day.SubjectKey, day.StartMs });
}
