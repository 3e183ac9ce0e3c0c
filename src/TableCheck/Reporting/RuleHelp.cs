using TableCheck.Findings;

namespace TableCheck.Reporting;

/// <summary>What a code means and what to do about it, for readers who see a result away from the docs.</summary>
internal sealed record RuleHelp(string Code, string Name, string Fault, string Fix)
{
    private const string AnnotateIt =
        "Complete the table and put [TableFor] or [TableLength] on it, or put [PartialTable] on it if it is partial on purpose.";

    public static List<RuleHelp> All { get; } =
    [
        new(Codes.RowCount, "RowCountDiffersFromEnum", "A table has more or fewer rows than its enum needs.",
            "Add or remove rows, or say how the table is laid out with First, Last, Except, Index, Stride or Spare."),
        new(Codes.Length, "RowCountDiffersFromLength", "A table's length differs from its constant or from another table.",
            "Add or remove rows, or change the constant or the other table."),
        new(Codes.Hole, "Hole", "A row is null, the placeholder, or never assigned.", "Give the row a value, or write AllowNull = true."),
        new(Codes.MissingKey, "MissingKey", "A member of the enum is not among a table's keys or values, or a method throws for it.",
            "Add its row or its case, or leave it out with Except or [NoRow]."),
        new(Codes.RepeatedKey, "RepeatedKey", "A table gives a key twice, perhaps through an alias.",
            "Remove one of the rows, or correct its key."),
        new(Codes.Order, "RowOutOfPlace", "A row's key, name or label is not that of the member at its position.",
            "Put the rows in the enum's order, or correct the key, name or label."),
        new(Codes.StaleCount, "StaleCount", "A count constant is out of date, or a member follows the end marker.",
            "Update the constant, or move the member before the marker."),
        new(Codes.FalseAssertion, "FalseAssertion", "A static assertion is false.", "Change the code until the condition holds again."),
        new(Codes.NotFixed, "NotFixedAtBuildTime", "What is to be checked depends on the running program.",
            "Build it from constants and change it only while initialising, or check it at run time instead."),
        new(Codes.Misuse, "AttributeMisused", "An attribute does not fit its member, or its options contradict each other.",
            "Correct the attribute as the message says."),
        new(Codes.RepeatedValue, "RepeatedValue", "Two rows of a table with Unique are equal.", "Correct one of the rows, or remove Unique."),
        new(Codes.DifferentValues, "EnumsDiffer", "An enum with [SameValuesAs] differs from the other in a name or a value.",
            "Add, rename or renumber the member, or write Subset = true if members may be left out."),
        new(Codes.AlmostLongEnough, "AlmostLongEnough", "A table that an enum indexes is almost, but not quite, long enough for it.",
            AnnotateIt),
        new(Codes.AlmostFilled, "AlmostFilled", "A table is filled slot by slot, almost to the end.", AnnotateIt),
        new(Codes.AlmostEveryKey, "AlmostEveryKey", "A dictionary has almost every member of an enum, and looking up a missing one throws.",
            AnnotateIt),
        new(Codes.PastTheEnd, "ReadPastTheEnd", "A constant, a loop, or a member that the table's attribute covers is read past the end of the table.",
            "Add the missing rows, or correct the index, the bound or the attribute."),
        new(Codes.UnannotatedRepeat, "RepeatedKeyInInitialiser", "A dictionary's initialiser gives a key twice.",
            "Remove one of the rows, or correct its key."),
        new(Codes.MisplacedRow, "RowOnAnotherMember", "A row holds a member's name or key, but stands on another member's row.",
            "Put the rows in the enum's order, and put [TableFor] with Names or Key on the table to keep them so."),
        new(Codes.MismatchedCast, "CastChangesMember", "One enum is cast to another that has the same names with other values.",
            "Map the members by name, or give them the same values and put [SameValuesAs] on one of the enums."),
        new(Codes.TooManyWarnings, "TooManyWarnings", "There are more warnings than TableCheckMaxWarnings allows.",
            "Fix some of the warnings, or raise the budget."),
        new(Codes.LowCoverage, "LowCoverage", "Fewer enum-indexed tables have an attribute than TableCheckMinCoverage asks for.",
            "Run 'tablecheck annotate', or put [TableFor] or [PartialTable] on the tables that the message names."),
        new(Codes.BadSetting, "BadSetting", "A setting has a value that is not allowed.",
            "Give it one of the values that the message lists."),
        new(Codes.Unreadable, "UnreadableInput", "An assembly is missing, damaged or over a limit, or a report cannot be written.",
            "Build it again, or correct the path."),
        new(Codes.Fault, "InternalFault", "TableCheck itself failed, so the member was not checked.",
            "Report the message together with the member's source."),
    ];
}
