namespace TableCheck.Diagnostics;

/// <summary>Which rule explains a fault best, when several find it. The first is the best.</summary>
internal enum Rank
{
    Attribute,
    ChangedEnum,
    RepeatedKey,
    MissingRow,
    ReadPastTheEnd,
    UnfinishedTable,
    MisplacedRow,
    MismatchedCast,
}
