using BsnCloud.Domain.Access;
using BsnCloud.Domain.Subjects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Subjects;

internal sealed class SubjectMapping : IEntityTypeConfiguration<Subject>, IEntityTypeConfiguration<SubjectModel>
{
    public void Configure(EntityTypeBuilder<Subject> builder)
    {
        builder.HasKey(subject => subject.Key);
        builder.HasIndex(subject => new { subject.OrganizationId, subject.Id }).IsUnique();
        builder.HasIndex(subject => subject.UpdatedAt);
        builder.HasOne<Organization>().WithMany().HasForeignKey(subject => subject.OrganizationId);
        builder.HasOne<Ward>().WithMany().HasForeignKey(subject => subject.WardId).OnDelete(DeleteBehavior.Restrict);
        builder.Property(subject => subject.Identifiers).AsJson(whenUnreadable: []);
        builder.Property(subject => subject.Nodes).AsJson(Subject.LostNodes);
        builder.Property(subject => subject.RetiredNodes)!.AsJson<IReadOnlyList<RetiredNode>>(whenUnreadable: []);
        builder.Property(subject => subject.Monitoring).AsJson(Subject.LostMonitoring);
        builder.HasQueryFilter(subject => subject.ErasedAt == null);
    }

    public void Configure(EntityTypeBuilder<SubjectModel> builder) => builder.HasKey(model => new { model.SubjectKey, model.Version });
}
