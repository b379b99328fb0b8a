using BsnCloud.Domain.Access;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Access;

internal sealed class AccountMapping :
    IEntityTypeConfiguration<User>,
    IEntityTypeConfiguration<UserWard>,
    IEntityTypeConfiguration<Session>,
    IEntityTypeConfiguration<SetupToken>
{
    public void Configure(EntityTypeBuilder<User> builder)
    {
        builder.HasOne<Organization>().WithMany().HasForeignKey(user => user.OrganizationId);
        builder.HasMany(user => user.Wards).WithOne().HasForeignKey(assigned => assigned.UserId);
    }

    public void Configure(EntityTypeBuilder<UserWard> builder)
    {
        builder.ToTable("user_wards").HasKey(assigned => new { assigned.UserId, assigned.WardId });
        builder.HasOne<Ward>().WithMany().HasForeignKey(assigned => assigned.WardId);
    }

    public void Configure(EntityTypeBuilder<Session> builder)
    {
        builder.ToTable("sessions").HasKey(session => session.Hash);
        builder.HasOne<User>().WithMany().HasForeignKey(session => session.UserId);
    }

    public void Configure(EntityTypeBuilder<SetupToken> builder) => builder.ToTable("setup_tokens").HasKey(token => token.Hash);
}
