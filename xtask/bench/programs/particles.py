class Particle:
    def __init__(self, speed: float) -> None:
        self.place, self.speed = 0.0, speed

    def step(self, time: float) -> None:
        self.place += self.speed * time
        if abs(self.place) > 100:
            self.speed = -self.speed


particles = [Particle(n / 10) for n in range(1000)]
for _ in range(1000):
    for particle in particles:
        particle.step(0.5)
print(round(sum(particle.place for particle in particles)))
