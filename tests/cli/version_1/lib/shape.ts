export abstract class Shape {
  area() {
    const side = ;
  }
}
