using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace BsnCloud.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    public partial class SpaceAndIntake : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "intake_outcomes",
                columns: table => new
                {
                    outcome = table.Column<int>(type: "integer", nullable: false),
                    at_ms = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_intake_outcomes", x => x.outcome);
                });

            migrationBuilder.CreateTable(
                name: "space_samples",
                columns: table => new
                {
                    at_ms = table.Column<long>(type: "bigint", nullable: false),
                    used_bytes = table.Column<long>(type: "bigint", nullable: false),
                    free_bytes = table.Column<long>(type: "bigint", nullable: false),
                    frame_bytes = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_space_samples", x => x.at_ms);
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "intake_outcomes");

            migrationBuilder.DropTable(
                name: "space_samples");
        }
    }
}
