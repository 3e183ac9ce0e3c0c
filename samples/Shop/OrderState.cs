using System.Runtime.Serialization;
using TableCheck;

namespace Shop;

/// <summary>Saved as a number with each order.</summary>
[StableValues]
internal enum OrderState
{
    [EnumMember(Value = "placed")]
    Placed = 0,

    [EnumMember(Value = "paid")]
    Paid = 1,

    [EnumMember(Value = "shipped")]
    Shipped = 2,

    [EnumMember(Value = "delivered")]
    Delivered = 3,
}
