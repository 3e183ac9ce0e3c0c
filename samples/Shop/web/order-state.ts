export enum OrderState {
  Placed = 0,
  Paid = 1,
  Shipped = 2,
  Delivered = 3,
}
